/* The PUM's half of a cycle in the static modes: finding the load. */
#ifndef PUMPD_COUPLE_LOAD_H
#define PUMPD_COUPLE_LOAD_H

#include "lib/couple/exchange.h"
#include "lib/pum/statics.h"

/* Sets the load at which the most loaded tip is at its toughness; without one, that at which a site
 * is at the strength. */
bool load_critical(struct statics *statics, struct error *err);

/* Sets the next cycle's load, with PD's forces unless they go with other cracks. `last` is the load
 * of the cycle before. `used` gets the factor on the forces, or 0. */
bool load_next(struct statics *statics, struct cycle cycle, const struct feedback *feedback,
               double last, double *used, struct error *err);

/* For growth by K: the load that the cycle's step prescribes; infinite if it follows the cracks. */
double load_target(const struct problem *problem, struct cycle cycle);

#endif
