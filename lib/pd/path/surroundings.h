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
 * for each field. Whoever fills it frees the arrays. */
struct surroundings {
    size_t field_count; /* 0 round a whole body */
    double *stiffness, *work[GROUP_COUNT];
    size_t collar_count; /* of nodes, window by window and in the order of their slots */
    double *collar;      /* ux and uy of each */
};

#endif
