/* From what PD leaves to the growth of the cracks, where no process zone tells it. */
#ifndef PUMPD_COUPLE_EXTRACT_H
#define PUMPD_COUPLE_EXTRACT_H

#include "lib/couple/plan.h"
#include "lib/crack/growth.h"
#include "lib/crack/trail.h"

/* In horizons. Bonds break a little below the critical load, so less than this is no advance. */
#define USUAL_LEAST_ADVANCE 0.25

/* What a run of PD has left. Borrows everything. */
struct pd_remains {
    const struct problem *problem;
    const struct polylines *cracks; /* that it started from */
    const struct plan *plan;
    bool has_collar;
    struct marks marks;
    const double *times; /* of its frames */
    size_t time_count;
};

/* The growth that the lost bonds outline, but for branches shorter than `least_advance` horizons.
 * The caller frees it. */
struct growth extract_from_bonds(const struct pd_remains *remains, double least_advance);

/* As extract_from_bonds. It takes the growth out of the trail. */
struct growth extract_from_damage(const struct pd_remains *remains, struct damage_trail *trail,
                                  double least_advance);

#endif
