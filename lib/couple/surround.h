/* From the PUM to PD in the static modes: the body round the windows, and what can be read off it.
 */
#ifndef PUMPD_COUPLE_SURROUND_H
#define PUMPD_COUPLE_SURROUND_H

#include "lib/base/table.h"
#include "lib/couple/plan.h"

/* `nodes` has the columns x, y, collar and window. It must be freed also after a failure. */
bool surround_build(struct surroundings *outside, const struct problem *problem,
                    const struct polylines *notches, const struct plan *plan,
                    const struct table *nodes, struct error *err);

#endif
