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
    double preload; /* the load that would strain the body as much as the constant loads do */
    double onset;   /* the one at which growth would begin, where constant loads keep the seeds from
                       telling it; else 0 */
    double limit;   /* with those, the one at which the next place that is calm now would; else 0 */
};

/* Sets the next cycle's load. That is the one of PD's feedback, with its forces, unless there is
 * none or it goes with other cracks. `last` is the load of the cycle before. */
bool load_next(struct statics *statics, struct cycle cycle, const struct feedback *feedback,
               double last, struct load_terms *terms, struct error *err);

#endif
