/* The forces with which supports hold the body outside the cutouts. */
#ifndef PUMPD_PUM_EXTERIOR_HOLDING_H
#define PUMPD_PUM_EXTERIOR_HOLDING_H

#include "lib/pum/exterior/outside.h"

/* From a batch of fields and that of the loads which they answer on the whole body's system. The
 * forces are per thickness, at [load * fields + field]; the caller frees them. */
struct vec *holding_forces(const struct outside *outside, const struct system *system,
                           struct columns fields, struct columns loads);

#endif
