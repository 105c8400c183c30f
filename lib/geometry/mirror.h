/* Mirror lines: straight parts of the outline beyond which the body goes on as its own image.
 *
 * Each of a body's `mirrors` runs from end to end of the edges on its line, with the material on
 * its left. A crack may lie along one. Its ends are tips unless they meet another edge or crack. */
#ifndef PUMPD_GEOMETRY_MIRROR_H
#define PUMPD_GEOMETRY_MIRROR_H

#include "lib/geometry/body.h"

/* Makes a mirror of the line through a typed segment, unless it is one already. It fails if no edge
 * lies on the segment, or if there is material on both sides of the line. */
bool body_add_mirror(struct body *body, struct segment typed, struct error *err);

/* The mirror that a segment lies along, or that a point lies on; NONE if there is none. */
size_t mirror_along(const struct body *body, struct segment s);
size_t mirror_at(const struct body *body, struct vec p);

/* The mirror on which a segment ends without lying along it, or NONE. */
size_t mirror_met(const struct body *body, struct segment s);

/* As ring_turn, for the whole body, which has twice the angle at a corner on a mirror. */
double mirror_whole_turn(const struct body *body, const struct polyline *ring, size_t vertex);

/* The distance from a mirror's line, positive on the side of the material. */
static inline double mirror_depth(struct segment mirror, struct vec p)
{
    return cross(segment_direction(mirror), sub(p, mirror.a));
}

/* The images of a point, and of a displacement or a force. */
static inline struct vec mirror_point(struct segment mirror, struct vec p)
{
    return along(p, left_of(segment_direction(mirror)), -2 * mirror_depth(mirror, p));
}

static inline struct vec mirror_vector(struct segment mirror, struct vec v)
{
    const struct vec normal = left_of(segment_direction(mirror));
    return along(v, normal, -2 * dot(v, normal));
}

/* Moves the ends of those of a polyline's first edges that lie along a mirror exactly onto it. */
void mirror_snap(const struct body *body, struct polyline *line, size_t edge_count);

/* The parts of a segment along a mirror that lie on edges, in order. The caller frees the array. */
size_t mirror_clip(const struct body *body, struct segment s, struct segment **parts);

/* The nearest point to p on an edge that is not along the mirror, which may be NONE. */
struct nearest mirror_nearest_other(const struct body *body, size_t mirror, struct vec p);

/* The crack at the middle of a segment along a mirror; NONE for any other segment. */
size_t mirror_crack_along(const struct body *body, const struct polylines *cracks,
                          struct segment s);

/* The mirror at p, unless a crack has parted the body from its image there; else NONE. */
size_t mirror_intact_at(const struct body *body, const struct polylines *cracks, struct vec p);

/* Four times the area over the perimeter: the diameter of a disc, twice the depth of a strip.
 * Mirror lines are no part of the perimeter, so a half has the width of its whole. */
double body_width(const struct body *body);

#endif
