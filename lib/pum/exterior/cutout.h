/* Boxes that are cut out of the body, and what they leave of lines and trapezoids. */
#ifndef PUMPD_PUM_EXTERIOR_CUTOUT_H
#define PUMPD_PUM_EXTERIOR_CUTOUT_H

#include "lib/geometry/slabs.h"

/* The points p with to_frame(p - origin, axis) in the box. The axis is a unit vector. */
struct cutout {
    struct vec origin, axis;
    struct box box;
    double horizon;
};

/* Whoever fills it frees `items`. */
struct cutouts {
    size_t count;
    struct cutout *items;
};

/* Start from zero, reuse freely, and free `items`. */
struct trapezoids {
    size_t count;
    struct trapezoid *items;
};

/* The same cutout in the coordinates (p - origin) / length. */
struct cutout cutout_mapped(struct cutout cutout, struct vec origin, double length);

/* Sides 0 to 3, anticlockwise from the lowest. */
struct segment cutout_side(const struct cutout *cutout, size_t k);

bool cutout_holds(const struct cutout *cutout, struct vec p);
bool cutout_holds_box(const struct cutout *cutout, struct box box);

/* The parts of a line that have no cutout at `depth` to their left. The caller frees the array. */
size_t cutouts_clip_line(struct cutouts cutouts, struct segment line, double depth,
                         struct segment **parts);

/* Sets the parts of a shape outside all cutouts. Returns false if it is clear of them, and so is
 * its own only part. */
bool cutouts_clip_shape(struct cutouts cutouts, const struct trapezoid *shape,
                        struct trapezoids *parts);

#endif
