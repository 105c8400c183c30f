/* Where PD runs in a cycle: windows round the tips and the sites of new cracks. */
#ifndef PUMPD_COUPLE_PLAN_H
#define PUMPD_COUPLE_PLAN_H

#include "lib/couple/cycle.h"
#include "lib/lattice/lattice.h"

struct seed {
    struct vec point;
    struct vec guide;  /* the direction that the lattice should have */
    double severity;   /* 1 at the critical load */
    size_t crack, end; /* crack is NONE for a site */
    size_t window;     /* the one that may grow it, or NONE */
};

struct window {
    struct lattice lattice;
    double drive;   /* multiplies the loads and the PUM field */
    bool by_stress; /* it serves sites alone, so it is to carry the PUM's stress */
};

/* Owns both arrays. */
struct plan {
    size_t seed_count, window_count;
    struct seed *seeds;
    struct window *windows;
};

/* The lattice direction for a tip, by the case's `align`. */
struct vec plan_guide(const struct problem *problem, struct vec ahead, struct intensity k);

/* Opens windows for the seeds whose severity reaches `threshold`, and assigns the seeds to them.
 * In follow mode, at the critical load, each is driven past it by what the earlier cycles have
 * learnt. In static mode with a threshold, a load far past critical is scaled down to that. */
bool plan_windows(struct plan *plan, const struct problem *problem, double threshold,
                  struct cycle cycle, struct error *err);
void plan_free(struct plan *plan);

/* Whether a point of a window's lattice belongs to the window. */
bool plan_holds(const struct problem *problem, const struct lattice *lattice, double i, double j);

/* The thickness of the collar: one horizon, or two where dilatation doubles the reach of forces. */
double plan_collar_width(const struct problem *problem);

/* Whether node (i, j) would feel material outside its window. */
bool plan_in_collar(const struct problem *problem, const struct lattice *lattice, size_t i,
                    size_t j);

/* The same for each of a user's points: whether the body goes on where the points do not. */
void plan_cloud_collar(const struct problem *problem, const struct vec *points, size_t count,
                       double spacing, double *collar);

#endif
