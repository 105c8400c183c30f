/* What growth by K takes from a solve, tip by tip. */
#ifndef PUMPD_CRACK_TIP_LOADS_H
#define PUMPD_CRACK_TIP_LOADS_H

#include "lib/crack/step.h"

/* Owns its arrays, which are as in struct loaded_cracks; a zeroed struct may be freed. */
struct tip_loads {
    size_t count;
    struct intensity *intensities;
    struct swings *swings;
};

/* For the problem, the cracks and the tips of `now`. In the static modes the curves have one knot,
 * and in fatigue they span the block. */
struct tip_loads tip_loads_find(const struct loaded_cracks *now, const struct k_curves *curves);
void tip_loads_free(struct tip_loads *loads);

#endif
