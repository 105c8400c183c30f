/* The parts of a scene as rigid bodies: which motions the supports leave free, whether the loads
 * balance, and whether anything strains them. */
#ifndef PUMPD_MODEL_RIGID_H
#define PUMPD_MODEL_RIGID_H

#include "lib/model/scene.h"

/* Sets the scene's parts, with their areas and moments. */
void rigid_find_parts(struct scene *scene);

/* The area of the material in a box, once the parts are set. */
double rigid_area_in(const struct scene *scene, struct box box);

/* Sets each part's motions and the sums of its loads, and adds to the reaction of each of the
 * problem's loads an estimate per thickness, at the load factor for which the pins are laid. It is
 * exact where statics alone decides it. */
void rigid_analyse(struct scene *scene, struct vec *reactions);

/* Sets just the motions anew, after supports have been taken away. */
void rigid_find_motions(struct scene *scene);

#endif
