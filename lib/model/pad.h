/* What kinds of load share that take a force through one point, whether given or a reaction. */
#ifndef PUMPD_MODEL_PAD_H
#define PUMPD_MODEL_PAD_H

#include "lib/model/scene.h"

/* Sets the traction on each span with which the load passes on a force per thickness. */
typedef void pad_spreader(const struct load *load, const struct scene *scene,
                          const struct segments *spans, struct vec force, struct vec *tractions);

/* Notes whether a mirror runs through the load's point. It fails if the load then breaks the
 * symmetry. */
bool pad_place_on_mirror(struct load *load, const struct problem *problem, size_t mirror,
                         struct error *err);

/* Lays a force as tractions, or a support as a pad for each direction that it holds. */
void pad_lay(const struct load *load, struct scene *scene, const struct segments *spans,
             pad_spreader *spread);

#endif
