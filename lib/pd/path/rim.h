/* The rim of a window: the outer half of its collar, which lies beyond its region.
 *
 * Those nodes are there so that the ones in the region have all their bonds. But their own energy
 * is already the exterior's, and the kernel counts it too. They move only as the fields do, so it
 * is a quadratic form in those, which is taken off once. */
#ifndef PUMPD_PD_PATH_RIM_H
#define PUMPD_PD_PATH_RIM_H

#include "lib/pd/body/body.h"
#include "lib/pd/path/surroundings.h"

/* One window's collar. Borrows everything. */
struct window_collar {
    const struct pd_body *body;
    size_t first, count; /* of its nodes, among those of the surroundings */
    const size_t *slots;
};

void rim_remove_energy(const struct window_collar *collar, const struct surroundings *outside,
                       double *stiffness);

#endif
