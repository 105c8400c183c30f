/* Line segments, and an index that finds them by place. */
#ifndef PUMPD_GEOMETRY_SEGMENT_H
#define PUMPD_GEOMETRY_SEGMENT_H

#include "lib/geometry/vec.h"

struct segment {
    struct vec a, b;
};

static inline struct vec segment_at(struct segment s, double t)
{
    return blend(s.a, s.b, t);
}
static inline double segment_length(struct segment s)
{
    return distance(s.a, s.b);
}
static inline struct vec segment_direction(struct segment s)
{
    return unit(sub(s.b, s.a));
}
static inline struct box segment_box(struct segment s)
{
    return box_with((struct box){s.a, s.a}, s.b);
}

/* The parameter in [0, 1] of the point nearest to p. */
double segment_nearest(struct segment s, struct vec p);
double segment_distance(struct segment s, struct vec p);

/* The point of s nearest to p, or an end of s if that is within `tolerance` of it. */
struct vec segment_land(struct segment s, struct vec p, double tolerance);

/* Whether s crosses `other`, and at which parameter of s. A point on a line counts as lying to
 * its right, so a segment through a polyline's vertex crosses just one of the two edges there. */
bool segments_cross(struct segment s, struct segment other, double *t);

/* Cuts s down to its part in the box; false if none. Ends inside the box keep their bits. */
bool segment_clip(struct segment *s, struct box box);

double segment_box_distance(struct segment line, struct box box);

/* Segments under a tree of bounding boxes, which is tight when neighbours in the array are
 * neighbours in the plane, as along polylines. Owns both arrays. */
struct segments {
    size_t count, leaves;
    struct segment *items;
    struct box *boxes;
};

/* Indices found by a search. Start from zero, reuse freely, and free `items`. */
struct hits {
    size_t count;
    size_t *items;
};

struct nearest {
    size_t index; /* NONE if there are no segments */
    struct vec point;
    double distance;
};

/* Builds the tree, once `items` is complete. */
void segments_index(struct segments *set);
void segments_free(struct segments *set);

/* Those whose bounding box meets `box`, in ascending order. */
void segments_near(const struct segments *set, struct box box, struct hits *hits);

/* Whether any lies within `gap` of p. */
bool segments_within(const struct segments *set, struct vec p, double gap);
struct nearest segments_nearest(const struct segments *set, struct vec p);

/* The least parameter above `after` at which `path` crosses one of the set; INFINITY if none. */
double segments_first_crossing(const struct segments *set, struct segment path, double after);

/* Whether a ray from p crosses the set an odd number of times. */
bool segments_enclose(const struct segments *set, struct vec p);

#endif
