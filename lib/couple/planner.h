/* Which seeds get a window. */
#ifndef PUMPD_COUPLE_PLANNER_H
#define PUMPD_COUPLE_PLANNER_H

#include "lib/couple/damage.h"
#include "lib/couple/plan.h"

/* What a plan is made for. Borrows everything. */
struct plan_request {
    const struct problem *problem;
    struct cycle cycle;
    double load;           /* of the PUM's solve */
    double preload, limit; /* see struct load_terms */
    double threshold;      /* the least urgency at which PD runs; 0 outside a loop */
    bool running;          /* in dynamics: PD has lost bonds */
};

/* Given the coupling and the seeds, opens windows and assigns seeds to them. Where PD follows the
 * path, that may retire some of the damage. */
bool plan_windows(struct plan *plan, const struct plan_request *request, struct damage *damage,
                  struct error *err);

#endif
