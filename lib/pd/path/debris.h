/* Debris: the nodes in the heart of a crack that their bonds hardly hold any more. Under its own
 * weight, the least of it would fall, and leave the whole body without an equilibrium. */
#ifndef PUMPD_PD_PATH_DEBRIS_H
#define PUMPD_PD_PATH_DEBRIS_H

#include "lib/pd/kernel/system.h"

/* Takes the body forces off it, for good. */
void pd_lighten_debris(struct pd *pd);

#endif
