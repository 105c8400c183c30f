/* The forces that the PUM lacks. On each node,
 *
 *     correction = force of its bonds as they are - force of the same bonds as the PUM assumes them
 *
 * where the PUM assumes a bond linear, or absent if one of its cracks cuts it. The corrections
 * balance each other, and vanish wherever the material is linear.
 *
 * Contact counts in the same way. Both solvers have it across the notches, where it needs no
 * correction. Only PD has it across lost bonds, and only the PUM along the rest of its cracks. */
#ifndef PUMPD_PD_SOLVE_CORRECTION_H
#define PUMPD_PD_SOLVE_CORRECTION_H

#include "lib/model/forces.h"
#include "lib/pd/kernel/system.h"

/* Appends the corrections that are not zero, and returns their work on the displacement. `cracks`
 * are the PUM's, which go on from the notches only where bonds have weakened. */
double pd_add_corrections(const struct pd *pd, const struct polylines *cracks,
                          struct point_forces *forces);

#endif
