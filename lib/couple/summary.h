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

/* Whether prescribed displacements alone drive the body. Its load then tells how far they went, and
 * only the force tells what it bears. */
bool summary_is_displaced(const struct problem *problem);

/* The point of a curve with the largest value before the body first loses half of it; 0 if there
 * is no point. */
size_t summary_first_peak(const double *values, size_t count);

/* Whether a curve has gone down after that point, rather than waver on its way up. */
bool summary_has_fallen(const double *values, size_t count, size_t peak);

/* A view of the crack that has grown most, or else of the longest. False if there is no crack, or
 * if a picture of the whole body shows it well. */
bool summary_close_view(const struct problem *problem, const struct polylines *cracks,
                        struct box *view);

/* Warns of a finished life that is too short to believe, or that nothing but geometry ended. */
void summary_warn_of_life(const struct run_so_far *run, double life);

#endif
