/* lib/pum/field: a solution as a field, which can be read at any point.
 *
 * Start here, with the coefficients and their sum at a point of the scene. solution.h gives
 * displacement and stress in the case's units, with annulus.h near a round hole. refine.h estimates
 * the error. */
#ifndef PUMPD_PUM_FIELD_FIELD_H
#define PUMPD_PUM_FIELD_FIELD_H

#include "lib/pum/space/space.h"

/* Owns everything but the problem; a zeroed struct may be freed. */
struct solution {
    struct space space;
    double load, time;
    double *displacement;            /* coefficients */
    double *velocity, *acceleration; /* NULL in statics */
};

void solution_free(struct solution *solution);

/* A field at a point of the scene. */
struct reading {
    struct vec value;
    struct gradient local;    /* the pieces' own gradients, blended: continuous, the one to show */
    struct gradient mismatch; /* the rest of the true gradient, from the pieces' disagreement */
};

struct reading space_read(const struct space *space, const struct spot *spot, struct vec p,
                          const double *coefficients);

static inline struct gradient reading_gradient(struct reading r)
{
    return (struct gradient){add(r.local.dx, r.mismatch.dx), add(r.local.dy, r.mismatch.dy)};
}

/* The spot of a point in the case's coordinates, on the side of any crack where `anchor` lies.
 * `at` gets the point in the scene, or the nearest one in the material. */
struct spot space_locate(const struct space *space, struct vec p, struct vec anchor,
                         struct vec *at);

#endif
