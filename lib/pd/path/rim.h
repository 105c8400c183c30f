/* The rim of a window: the outer half of its collar, which lies beyond its region.
 *
 * Those nodes are there so that the ones in the region have all their bonds. But their own energy
 * is already the exterior's, and the kernel counts it too. They move only as the fields do, so it
 * is a quadratic form in those, which is taken off once. */
#ifndef PUMPD_PD_PATH_RIM_H
#define PUMPD_PD_PATH_RIM_H

#include "lib/pd/path/assembly.h"

void rim_remove_energy(const struct assembled_body *part, const struct surroundings *outside,
                       double *stiffness);

#endif
