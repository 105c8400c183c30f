/* An approximate inverse of an assembly's secant stiffness, on two levels:
 *
 *     M = (each node's own compliance) + P K^-1 P^T
 *
 * P holds hats a few horizons wide (hats.h) and the exterior's modes, and K is their stiffness. PD
 * is hardly softer to waves shorter than a hat than to a single node's motion, so M times the
 * stiffness is well conditioned on a body of any size. Hats are parted where bonds have weakened,
 * so that stays so when the body hangs on a hinge. A cloud has no hats. */
#ifndef PUMPD_PD_PATH_TWO_LEVEL_H
#define PUMPD_PD_PATH_TWO_LEVEL_H

#include "lib/pd/path/assembly.h"

/* Borrows the assembly. */
struct two_level;

/* For the bonds as they remember, and as they are placed. NULL if it would not fit in memory. */
struct two_level *two_level_new(const struct assembly *assembly, struct error *err);
void two_level_free(struct two_level *levels);

/* Replaces a gradient of the assembly by M times it. */
void two_level_apply(void *two_level, float *vector);

#endif
