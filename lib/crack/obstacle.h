/* What a growing tip runs into. */
#ifndef PUMPD_CRACK_OBSTACLE_H
#define PUMPD_CRACK_OBSTACLE_H

#include "lib/geometry/body.h"

/* The least parameter at which a step from a crack's end meets an edge or a crack, beyond the
 * body's tolerance from its start; infinite if there is none. A mirror that it runs along is no
 * obstacle. */
double obstacle_ahead(const struct polylines *cracks, const struct body *body, struct segment step);

#endif
