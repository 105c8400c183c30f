/* lib/pum: the partition of unity method, which solves the cracked body as linear elastic.
 *
 * Start with the drivers, statics.h and dynamics.h. They work through the folders in this order:
 *
 *     space/     the patches, and the functions on them
 *     system/    the equations for their coefficients
 *     field/     the solution at a point, and its error
 *     contact/   crack faces that touch, and one-way supports
 *     results/   K, reactions and energy
 *
 * exterior/ is a driver too: it reduces the body outside PD's windows to a few fields. */
#ifndef PUMPD_PUM_PUM_H
#define PUMPD_PUM_PUM_H

#include "lib/pum/dynamics.h"
#include "lib/pum/statics.h"

#endif
