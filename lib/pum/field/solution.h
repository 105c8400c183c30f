/* A solution's displacement and stress at points of the body. */
#ifndef PUMPD_PUM_FIELD_SOLUTION_H
#define PUMPD_PUM_FIELD_SOLUTION_H

#include "lib/pum/field/field.h"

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
