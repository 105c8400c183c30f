/* A box that need not lie along x and y. */
#ifndef PUMPD_GEOMETRY_TURNED_BOX_H
#define PUMPD_GEOMETRY_TURNED_BOX_H

#include "lib/geometry/segment.h"

/* The points p with to_frame(p - origin, axis) in the box. The axis is a unit vector. */
struct turned_box {
    struct vec origin, axis;
    struct box box;
};

static inline struct vec turned_box_place(const struct turned_box *turned, struct vec p)
{
    return to_frame(sub(p, turned->origin), turned->axis);
}

static inline bool turned_box_holds(const struct turned_box *turned, struct vec p)
{
    return box_holds(turned->box, turned_box_place(turned, p));
}

/* Keeps the part of a segment that is inside; false if that has no length. */
static inline bool turned_box_clip(const struct turned_box *turned, struct segment *segment)
{
    struct segment local = {turned_box_place(turned, segment->a),
                            turned_box_place(turned, segment->b)};
    if (!segment_clip(&local, turned->box) || same_point(local.a, local.b))
        return false;

    segment->a = add(turned->origin, from_frame(local.a, turned->axis));
    segment->b = add(turned->origin, from_frame(local.b, turned->axis));
    return true;
}

#endif
