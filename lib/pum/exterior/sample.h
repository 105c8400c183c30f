/* Many fields at one point of the scene. They come as a batch of their coefficients, and there is a
 * result for each. */
#ifndef PUMPD_PUM_EXTERIOR_SAMPLE_H
#define PUMPD_PUM_EXTERIOR_SAMPLE_H

#include "lib/linalg/linalg.h"
#include "lib/pum/space/space.h"

void sample_displacements(const struct space *space, const struct spot *spot, struct vec p,
                          struct columns fields, struct vec *values);

/* In the case's units, from the pieces' own gradients, blended; see field.h. */
void sample_stresses(const struct space *space, const struct spot *spot, struct vec p,
                     struct columns fields, struct stress *values);

#endif
