/* What PD knows of the linear body round its windows: a few fields, and their energy. */
#ifndef PUMPD_PD_PATH_SURROUNDINGS_H
#define PUMPD_PD_PATH_SURROUNDINGS_H

#include "lib/model/problem.h"

/* The fields that go with the loads come first. */
enum { LOAD_FIELDS = GROUP_COUNT };

static inline size_t field_of(enum load_group group)
{
    return group == GROUP_SCALED;
}

/* The body outside the windows, per thickness; see lib/pum/exterior. Matrices are by columns, one
 * for each field. Owns its arrays; a zeroed struct is that of a whole body, and may be freed. */
struct surroundings {
    size_t field_count; /* 0 round a whole body */
    double *stiffness, *work[GROUP_COUNT];
    size_t collar_count; /* of nodes, window by window and in the order of their slots */
    double *collar;      /* ux and uy of each */

    /* x and y of each load's reaction, x and y of each probe's displacement, and what each foot of
     * each gauge adds to its reading. */
    double *readings;
};

void surroundings_free(struct surroundings *outside);

static inline size_t surroundings_reading_count(const struct problem *problem)
{
    return 2 * (problem->load_count + problem->probes.count + problem->gauge_count);
}

#endif
