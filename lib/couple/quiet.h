/* Load steps that need no cycle. */
#ifndef PUMPD_COUPLE_QUIET_H
#define PUMPD_COUPLE_QUIET_H

#include "lib/couple/plan.h"

/* The load of the next step, if all is in proportion to the load and no seed gets to the threshold
 * there; else 0. `plan` is that of the last cycle, which was at the load `last`. */
double quiet_load(const struct problem *problem, struct cycle next, const struct plan *plan,
                  double last, double threshold);

#endif
