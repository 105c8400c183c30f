/* A displacement field in a space, and its values at points. */
#ifndef PUMPD_PUM_FIELD_SOLUTION_H
#define PUMPD_PUM_FIELD_SOLUTION_H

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

/* In the case's coordinates and units. */
struct sample {
    struct vec point, displacement, velocity;
    struct stress stress;
};

/* The solution at p, on the side of any crack where `anchor` lies; it may be p. A point outside
 * the material takes the nearest edge's functions. */
struct sample solution_sample(const struct solution *solution, struct vec p, struct vec anchor);

/* The displacement alone, which near a round hole costs far less than the stress. */
struct vec solution_displacement(const struct solution *solution, struct vec p, struct vec anchor);

/* Gives what solution_sample gives, but solves the annulus of each round hole only once: for many
 * points. It owns the annuli, and borrows a solution that must not change meanwhile. */
struct field_reader {
    const struct solution *solution;
    struct annulus *annuli;
};

struct field_reader field_reader_new(const struct solution *solution);
struct sample field_reader_at(const struct field_reader *reader, struct vec p, struct vec anchor);
void field_reader_free(struct field_reader *reader);

/* What a gauge reads. */
double solution_gauge(const struct solution *solution, const struct gauge *gauge);

/* Samples for display and for Umax: every cell, the outline, its corners and both faces of the
 * cracks. The caller frees the array. */
size_t solution_field(const struct solution *solution, struct sample **samples);

#endif
