/* Polylines and lists of them. Each owns its points; a zeroed struct is empty. */
#ifndef PUMPD_GEOMETRY_POLYLINE_H
#define PUMPD_GEOMETRY_POLYLINE_H

#include "lib/geometry/segment.h"

struct polyline {
    size_t count;
    struct vec *points;
};

struct polylines {
    size_t count;
    struct polyline *items;
};

/* The edge from vertex i to the next; the last vertex leads back to the first. */
static inline struct segment polyline_edge(const struct polyline *line, size_t i)
{
    return (struct segment){line->points[i], line->points[(i + 1) % line->count]};
}

/* Vertex k, counted from end 0 (the first vertex) or from end 1 (the last). */
static inline struct vec polyline_from_end(const struct polyline *line, size_t end, size_t k)
{
    return line->points[end ? line->count - 1 - k : k];
}

/* Appends p unless it repeats the last vertex. */
void polyline_add(struct polyline *line, struct vec p);
struct polyline polyline_copy(const struct polyline *line);
void polyline_reverse(struct polyline *line);
double polyline_length(const struct polyline *line);

/* Signed area of the closed polygon, positive when anticlockwise. */
double polyline_area(const struct polyline *ring);

/* The point at an arc length, held to the ends. */
struct vec polyline_at(const struct polyline *line, double arc);

/* Distance from p to the open polyline; `arc`, if not NULL, gets the nearest point's arc length. */
double polyline_distance(const struct polyline *line, struct vec p, double *arc);

/* Cuts the line off at an arc length. */
void polyline_truncate(struct polyline *line, double arc);

/* Drops vertices while the line stays within `tolerance` (Douglas and Peucker). */
void polyline_simplify(struct polyline *line, double tolerance);

/* Takes over the line's points. */
void polylines_add(struct polylines *lines, struct polyline line);
struct polylines polylines_copy(const struct polylines *lines);

/* A copy in the coordinates (p - origin) / length. */
struct polylines polylines_mapped(const struct polylines *lines, struct vec origin, double length);
bool polylines_equal(const struct polylines *a, const struct polylines *b);
void polylines_free(struct polylines *lines);

/* The indexed edges of all the open polylines; the caller frees them. */
struct segments polylines_segments(const struct polylines *lines);

#endif
