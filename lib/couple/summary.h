/* What a run has found so far. */
#ifndef PUMPD_COUPLE_SUMMARY_H
#define PUMPD_COUPLE_SUMMARY_H

#include "lib/couple/plan.h"
#include "lib/crack/advance.h"

/* Borrows everything. */
struct run_so_far {
    const struct problem *problem;
    struct cycle next;
    const struct polylines *cracks;
    const struct plan *plan; /* of the last cycle, at its load */
    double load;
    const double *loads, *forces; /* of the curve */
    size_t load_count;
    const struct step_record *step; /* the last one of growth by K; else NULL */
    double critical; /* by K or with constant loads, the load that starts a crack; or 0 */
};

struct summary {
    double first_load; /* at which a crack first grew, or would; 0 if at none */
    double peak_load, last_load;
    double peak_force; /* the largest before the body first loses half of it */
    double grown_length;
    double life;     /* load cycles, in fatigue */
    double progress; /* an estimate, from 0 to 1 */
};

struct summary summary_of(const struct run_so_far *run);

/* A prescribed displacement may rise long after the part has given way. Returns the point of a load
 * curve at which the force then peaks; else NONE. */
size_t summary_early_peak(const double *loads, const double *forces, size_t count);

/* Warns of a finished life that is too short to believe, or that nothing but geometry ended. */
void summary_warn_of_life(const struct run_so_far *run, double life);

#endif
