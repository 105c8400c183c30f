/* Which of the growth that PD found counts. */
#ifndef PUMPD_WINDOW_SELECT_H
#define PUMPD_WINDOW_SELECT_H

#include "lib/crack/growth.h"
#include "lib/window/plan.h"

/* Drops branches shorter than `least_advance` horizons. Given the plan of windows that follow the
 * tips at one load, only the tips that they were opened for grow, each by one straight step; and
 * new cracks start only at sites. */
void growth_select(struct growth *growth, const struct marks *marks, const struct domain *domain,
                   double least_advance, const struct plan *plan, const struct problem *problem);

#endif
