/* The uncracked body: an outline and holes, all polygons with the material on their left. */
#ifndef PUMPD_GEOMETRY_BODY_H
#define PUMPD_GEOMETRY_BODY_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

/* Owns everything. */
struct body {
    struct polylines rings; /* the outline, then the holes */
    struct segments edges;  /* ring after ring */
    struct box box;
    double size; /* the longer side of the box */
    double area, perimeter;
    double tolerance; /* typed points this close to an edge or a crack lie on it */
    size_t mirror_count;
    struct segment *mirrors; /* see mirror.h */
};

/* A share of the body's size. It covers coordinates typed with six digits, and the 4e-5 of a radius
 * by which a circle's polygon misses the circle. */
#define TYPING_TOLERANCE 2e-5

/* Takes over the rings, in either orientation, also when it fails. Holes that cut the outline
 * become notches in it, and holes that overlap become one. It fails if a ring is empty or crosses
 * itself, or if a hole takes no material away or parts the body; `culprit` is then that ring. */
bool body_build(struct body *body, struct polylines rings, size_t *culprit, struct error *err);

/* Brings the edges, the box and the sizes up to date with the rings. */
void body_measure(struct body *body);

/* A copy in the coordinates (p - origin) / length. */
struct body body_mapped(const struct body *body, struct vec origin, double length);
void body_free(struct body *body);

static inline bool body_contains(const struct body *body, struct vec p)
{
    return segments_enclose(&body->edges, p);
}

/* Inside, or within the tolerance of an edge. */
bool body_touches(const struct body *body, struct vec p);

/* p if it is inside by `depth`; else a point inside, about that far from the nearest edge. */
struct vec body_pull_inside(const struct body *body, struct vec p, double depth);

/* The angle by which a ring turns left at a vertex: negative at a re-entrant corner. */
double ring_turn(const struct polyline *ring, size_t vertex);

#endif
