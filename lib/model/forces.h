/* Forces at points: what PD hands to the PUM. */
#ifndef PUMPD_MODEL_FORCES_H
#define PUMPD_MODEL_FORCES_H

#include "lib/geometry/vec.h"

/* In the case's coordinates, per thickness. The point is never on a crack. */
struct point_force {
    struct vec point, force;
};

/* Whoever fills it frees `items`. */
struct point_forces {
    size_t count;
    struct point_force *items;
};

#endif
