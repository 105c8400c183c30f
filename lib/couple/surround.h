/* From the PUM to PD in the static modes: the body round the windows, and what can be read off it.
 */
#ifndef PUMPD_COUPLE_SURROUND_H
#define PUMPD_COUPLE_SURROUND_H

#include "lib/base/table.h"
#include "lib/couple/plan.h"

/* Owns its arrays; a zeroed struct is that of a whole body, and may be freed. */
struct surround {
    struct surroundings surroundings;

    /* By columns, one for each field: x and y of each load's reaction per thickness, x and y of
     * each probe's displacement, and what each foot of each gauge adds to its reading. */
    double *readings;
};

static inline size_t surround_reading_count(const struct problem *problem)
{
    return 2 * (problem->load_count + problem->probes.count + problem->gauge_count);
}

/* `nodes` has the columns x, y, collar and window. It must be freed also after a failure. */
bool surround_build(struct surround *outside, const struct problem *problem,
                    const struct polylines *notches, const struct plan *plan,
                    const struct table *nodes, struct error *err);
void surround_free(struct surround *outside);

#endif
