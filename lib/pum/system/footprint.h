/* The memory that the equations on a space will take, known before any of it is spent. */
#ifndef PUMPD_PUM_SYSTEM_FOOTPRINT_H
#define PUMPD_PUM_SYSTEM_FOOTPRINT_H

#include "lib/pum/space/space.h"

/* Bytes to assemble the system and, in statics, to factor it. The space itself is not counted. */
double pum_footprint(const struct space *space);

#endif
