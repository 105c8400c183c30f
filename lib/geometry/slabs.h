/* The regions into which segments cut a box.
 *
 * A vertical line through every segment end cuts the box into slabs, and the segments cut each slab
 * into trapezoids. Trapezoids that touch across a slab border, where no vertical segment stands,
 * belong to one region. Segments may share ends, but must not cross. */
#ifndef PUMPD_GEOMETRY_SLABS_H
#define PUMPD_GEOMETRY_SLABS_H

#include "lib/geometry/segment.h"

struct trapezoid {
    double x[2], low[2], high[2]; /* left and right */
};

/* Owns its arrays. */
struct slabs {
    size_t slab_count, count, region_count;
    double *borders; /* slab_count + 1 */
    size_t *first;   /* each slab's lowest trapezoid, and the total */
    struct trapezoid *cells;
    size_t *region; /* of each trapezoid */
};

/* Lengths below `resolution` count as zero. Returns false, with nothing to free, if no segment
 * reaches into the box. */
bool slabs_build(struct slabs *slabs, const struct segments *set, struct box box,
                 double resolution);
void slabs_free(struct slabs *slabs);

/* The region at p, which is held to the box. */
size_t slabs_region_at(const struct slabs *slabs, struct vec p);

/* For each region, a point well inside it; the caller frees the array. */
struct vec *slabs_samples(const struct slabs *slabs);

struct trapezoid trapezoid_of_box(struct box box);
double trapezoid_area(const struct trapezoid *t);

/* The bilinear image of the unit square's point (s, r). */
static inline struct vec trapezoid_at(const struct trapezoid *t, double s, double r)
{
    const double low = t->low[0] + s * (t->low[1] - t->low[0]);
    const double high = t->high[0] + s * (t->high[1] - t->high[0]);
    return vec(t->x[0] + s * (t->x[1] - t->x[0]), low + r * (high - low));
}

/* Corners 0 to 3, anticlockwise from the lower left. */
static inline struct vec trapezoid_corner(const struct trapezoid *t, size_t k)
{
    const size_t side = k == 1 || k == 2;
    return vec(t->x[side], k < 2 ? t->low[side] : t->high[side]);
}

struct box trapezoid_box(const struct trapezoid *t);

/* A convex polygon, anticlockwise: at most a trapezoid clipped by a box. */
struct convex {
    size_t count;
    struct vec points[8];
};

/* The part in the box; it has fewer than three points if there is none. */
struct convex trapezoid_clip(const struct trapezoid *t, struct box box);

#endif
