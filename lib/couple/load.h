/* The PUM's half of a cycle in the static modes: finding the load. */
#ifndef PUMPD_COUPLE_LOAD_H
#define PUMPD_COUPLE_LOAD_H

#include "lib/couple/exchange.h"
#include "lib/pum/statics.h"

/* Sets the load at which the most loaded tip is at its toughness; without one, that at which a site
 * is at the strength. */
bool load_critical(struct statics *statics, struct error *err);

/* What goes with a cycle's load. */
struct load_terms {
    double forces;  /* the factor on PD's forces, or 0 */
    double preload; /* see struct load_clues */
    double onset;   /* likewise, but only where constant loads keep it from being told by the seeds;
                       else 0 */
};

/* Sets the next cycle's load, with PD's forces unless they go with other cracks. `last` is the load
 * of the cycle before. */
bool load_next(struct statics *statics, struct cycle cycle, const struct feedback *feedback,
               double last, struct load_terms *terms, struct error *err);

/* For growth by K: the load that the cycle's step prescribes; infinite if it follows the cracks. */
double load_target(const struct problem *problem, struct cycle cycle);

#endif
