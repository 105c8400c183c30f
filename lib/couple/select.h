/* Which of the growth that lost bonds outline counts, where the PUM does not feel PD. */
#ifndef PUMPD_COUPLE_SELECT_H
#define PUMPD_COUPLE_SELECT_H

#include "lib/couple/plan.h"
#include "lib/crack/growth.h"

/* Drops branches shorter than `least_advance` horizons. Given the plan of windows that follow the
 * tips at one load, only the tips that they were opened for grow, each by one straight step; and
 * new cracks start only in a material with a strength. */
void growth_select(struct growth *growth, const struct marks *marks, const struct domain *domain,
                   double least_advance, const struct plan *plan, const struct problem *problem);

#endif
