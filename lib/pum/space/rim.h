/* The fields that decay away from a round hole. With z = (x + iy - centre) / radius, a free hole
 * in a uniform stress adds to the displacement a combination of the real and imaginary parts of
 *
 *     1 / z,    conj(z) / z^2,    1 / z^3
 *
 * (Kirsch's solution, in Muskhelishvili's form). Patches that carry these six functions leave to
 * their polynomials only what comes from the stress's variation across the hole. */
#ifndef PUMPD_PUM_SPACE_RIM_H
#define PUMPD_PUM_SPACE_RIM_H

#include "lib/model/scene.h"

/* The functions, and those of their combinations in ux and uy that are kept as unknowns. */
enum { RIM_TERMS = 6, RIM_FIELDS = 3 };

struct rim {
    struct vec centre;
    double radius;                /* zero unless the ring is a whole circle */
    double clearance;             /* to the nearest other edge or crack, if the rim is enriched */
    double pressure[GROUP_COUNT]; /* in the scene at load factor 1, if the rim is enriched */
    bool enriched; /* round, clear of cracks, with no load but a pressure all round */
};

/* Whether a feature's own fields can stand in for fine cells. Waves, and the forces with which the
 * material softens before it cracks, vary over less than the feature, so they need the cells
 * anyway. A user who sets the refinement gets cells, as asked. */
bool coarse_cells_suffice(const struct problem *problem);

/* One for each hole of the body, which is each ring but the first; the caller frees the array. */
struct rim *rims_find(const struct scene *scene);

static inline size_t rims_count(const struct scene *scene)
{
    return scene->domain.body.rings.count - 1;
}

/* Values and gradients at a point off the centre. */
void rim_functions(const struct rim *rim, struct vec p, double value[RIM_TERMS],
                   double dx[RIM_TERMS], double dy[RIM_TERMS]);

#endif
