/* Where PD runs in a cycle, and how far it is to go. */
#ifndef PUMPD_COUPLE_PLAN_H
#define PUMPD_COUPLE_PLAN_H

#include "lib/couple/cycle.h"
#include "lib/couple/seeds.h"
#include "lib/pd/pd.h"

struct window {
    struct lattice lattice;
    enum ending ending; /* once PD has run */
};

/* Owns its arrays. */
struct plan {
    enum coupling coupling;
    struct seeds seeds;
    size_t window_count;
    struct window *windows;

    /* Where PD follows the path; see exchange.h. The first two loads may be infinite. */
    bool is_whole;     /* the one window is the whole body */
    bool was_stuck;    /* the last cycle's windows found no equilibrium */
    bool faces_touch;  /* somewhere, or they may come to in this cycle */
    bool awaits_onset; /* no crack has grown yet */
    double target;     /* the load that the step prescribes */
    double limit;      /* the one at which a seed without a window might begin to grow */
    double reference;  /* see path_start */
};

void plan_free(struct plan *plan);

/* The largest of the seeds, or 0. */
double plan_worst_urgency(const struct plan *plan);

#endif
