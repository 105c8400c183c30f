/* Points, boxes and rigid motions in the plane. */
#ifndef PUMPD_GEOMETRY_VEC_H
#define PUMPD_GEOMETRY_VEC_H

#include "lib/geometry/geometry.h"

#include <stdbool.h>
#include <stddef.h>

struct vec {
    double x, y;
};

/* Includes its border. */
struct box {
    struct vec low, high;
};

static inline struct vec vec(double x, double y)
{
    return (struct vec){x, y};
}
static inline double component(struct vec a, size_t axis)
{
    return axis ? a.y : a.x;
}
static inline struct vec add(struct vec a, struct vec b)
{
    return vec(a.x + b.x, a.y + b.y);
}
static inline struct vec sub(struct vec a, struct vec b)
{
    return vec(a.x - b.x, a.y - b.y);
}
static inline struct vec scale(struct vec a, double factor)
{
    return vec(a.x * factor, a.y * factor);
}
static inline struct vec along(struct vec from, struct vec direction, double amount)
{
    return add(from, scale(direction, amount));
}
static inline struct vec blend(struct vec a, struct vec b, double t)
{
    return along(a, sub(b, a), t);
}
static inline double dot(struct vec a, struct vec b)
{
    return a.x * b.x + a.y * b.y;
}
static inline double cross(struct vec a, struct vec b)
{
    return a.x * b.y - a.y * b.x;
}
static inline double norm(struct vec a)
{
    return sqrt(dot(a, a));
}
static inline double distance(struct vec a, struct vec b)
{
    return norm(sub(a, b));
}
static inline bool same_point(struct vec a, struct vec b)
{
    return a.x == b.x && a.y == b.y;
}
static inline struct vec unit(struct vec a)
{
    return scale(a, 1 / norm(a));
}
static inline struct vec left_of(struct vec a)
{
    return vec(-a.y, a.x);
}
static inline struct vec heading(double angle)
{
    return vec(cos(angle), sin(angle));
}
static inline double angle_from(struct vec a, struct vec b)
{
    return atan2(cross(a, b), dot(a, b));
}

/* From the frame whose x axis is `axis` to the global one: the complex product. */
static inline struct vec from_frame(struct vec a, struct vec axis)
{
    return vec(a.x * axis.x - a.y * axis.y, a.x * axis.y + a.y * axis.x);
}
static inline struct vec to_frame(struct vec a, struct vec axis)
{
    return vec(dot(a, axis), cross(axis, a));
}

static inline struct box box_empty(void)
{
    return (struct box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
}
static inline struct box box_union(struct box a, struct box b)
{
    return (struct box){{lower(a.low.x, b.low.x), lower(a.low.y, b.low.y)},
                        {higher(a.high.x, b.high.x), higher(a.high.y, b.high.y)}};
}
static inline struct box box_common(struct box a, struct box b)
{
    return (struct box){{higher(a.low.x, b.low.x), higher(a.low.y, b.low.y)},
                        {lower(a.high.x, b.high.x), lower(a.high.y, b.high.y)}};
}
static inline struct box box_with(struct box box, struct vec p)
{
    return box_union(box, (struct box){p, p});
}
static inline struct box box_grown(struct box box, double margin)
{
    return (struct box){sub(box.low, vec(margin, margin)), add(box.high, vec(margin, margin))};
}
static inline struct box box_around(struct vec p, double margin)
{
    return box_grown((struct box){p, p}, margin);
}
static inline struct vec box_centre(struct box box)
{
    return blend(box.low, box.high, 0.5);
}
static inline struct vec box_span(struct box box)
{
    return sub(box.high, box.low);
}
static inline double box_size(struct box box)
{
    return higher(box_span(box).x, box_span(box).y);
}

/* Corners 0 to 3, anticlockwise from the lowest. */
static inline struct vec box_corner(struct box box, size_t k)
{
    return vec(k == 1 || k == 2 ? box.high.x : box.low.x, k >= 2 ? box.high.y : box.low.y);
}
static inline bool boxes_meet(struct box a, struct box b)
{
    return a.low.x <= b.high.x && b.low.x <= a.high.x && a.low.y <= b.high.y && b.low.y <= a.high.y;
}

/* Whether they share more than a border. */
static inline bool boxes_overlap(struct box a, struct box b)
{
    return a.low.x < b.high.x && b.low.x < a.high.x && a.low.y < b.high.y && b.low.y < a.high.y;
}
static inline bool box_holds(struct box box, struct vec p)
{
    return boxes_meet(box, (struct box){p, p});
}
static inline double box_distance(struct box box, struct vec p)
{
    return distance(p, vec(clamp(p.x, box.low.x, box.high.x), clamp(p.y, box.low.y, box.high.y)));
}

/* A small rigid motion: u(p) = shift + turn * left_of(p - pivot). */
struct motion {
    struct vec pivot, shift;
    double turn;
};

static inline struct vec motion_at(struct motion motion, struct vec p)
{
    return along(motion.shift, left_of(sub(p, motion.pivot)), motion.turn);
}

#endif
