/* Where PD runs in a cycle: windows round the seeds. */
#ifndef PUMPD_COUPLE_PLAN_H
#define PUMPD_COUPLE_PLAN_H

#include "lib/couple/cycle.h"
#include "lib/couple/seeds.h"
#include "lib/pd/body/lattice.h"
#include "lib/pd/pd.h"

struct window {
    struct lattice lattice;
    enum ending ending; /* once PD has run */
};

/* Owns its arrays. */
struct plan {
    enum coupling coupling;
    struct orders orders;
    struct seeds seeds;
    size_t window_count;
    struct window *windows;
};

/* What a plan is made for. Borrows everything. */
struct occasion {
    const struct problem *problem;
    const struct polylines *cracks;
    struct cycle cycle;
    double load, preload; /* see struct load_clues */
    double threshold;     /* the least severity that gets a window; 0 outside a loop */
    bool running;         /* in dynamics: PD has lost bonds */
};

/* Given the coupling and the seeds, gives the orders, opens windows, and assigns seeds to them. */
bool plan_windows(struct plan *plan, const struct occasion *occasion, struct error *err);
void plan_free(struct plan *plan);

#endif
