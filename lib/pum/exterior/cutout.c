#include "lib/pum/exterior/cutout.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

static struct vec in_frame(const struct cutout *cutout, struct vec p)
{
    return to_frame(sub(p, cutout->origin), cutout->axis);
}

struct cutout cutout_mapped(struct cutout cutout, struct vec origin, double length)
{
    const double factor = 1 / length;
    return (struct cutout){scale(sub(cutout.origin, origin), factor),
                           cutout.axis,
                           {scale(cutout.box.low, factor), scale(cutout.box.high, factor)},
                           cutout.horizon * factor};
}

struct segment cutout_side(const struct cutout *cutout, size_t k)
{
    return (struct segment){
        add(cutout->origin, from_frame(box_corner(cutout->box, k), cutout->axis)),
        add(cutout->origin, from_frame(box_corner(cutout->box, (k + 1) % 4), cutout->axis))};
}

bool cutout_holds(const struct cutout *cutout, struct vec p)
{
    return box_holds(cutout->box, in_frame(cutout, p));
}

bool cutout_holds_box(const struct cutout *cutout, struct box box)
{
    for (size_t k = 0; k < 4; k++)
        if (!cutout_holds(cutout, box_corner(box, k)))
            return false;
    return true;
}

size_t cutouts_clip_line(struct cutouts cutouts, struct segment line, double depth,
                         struct segment **parts)
{
    const struct vec shift = scale(left_of(segment_direction(line)), depth);
    double *ends = NULL; /* of the parts, as parameters of the line */
    size_t end_count = 0, count = 0;
    APPEND(ends, end_count, 0);
    APPEND(ends, end_count, 1);
    for (size_t c = 0; c < cutouts.count; c++) {
        const struct cutout *cutout = &cutouts.items[c];
        const struct segment whole = {in_frame(cutout, add(line.a, shift)),
                                      in_frame(cutout, add(line.b, shift))};
        struct segment inside = whole;
        if (!segment_clip(&inside, cutout->box))
            continue;
        APPEND(ends, end_count, segment_nearest(whole, inside.a));
        APPEND(ends, end_count, segment_nearest(whole, inside.b));
    }

    *parts = NULL;
    end_count = sort_distinct(ends, end_count, 0);
    for (size_t k = 1; k < end_count; k++) {
        const struct segment part = {segment_at(line, ends[k - 1]), segment_at(line, ends[k])};
        bool is_outside = segment_length(part) > depth;
        for (size_t c = 0; c < cutouts.count; c++)
            is_outside &= !cutout_holds(&cutouts.items[c], add(segment_at(part, 0.5), shift));
        if (is_outside)
            APPEND(*parts, count, part);
    }
    free(ends);
    return count;
}

/* Positive on the left of a side, where its cutout is. */
static double depth_behind(struct segment side, struct vec p)
{
    return cross(sub(side.b, side.a), sub(p, side.a));
}

/* Where a linear function with these values at 0 and 1 is zero, held to that range. */
static double zero_between(double first, double second)
{
    return first == second ? 0 : clamp(first / (first - second), 0, 1);
}

static void add_shape(struct trapezoids *shapes, struct trapezoid shape)
{
    if (trapezoid_area(&shape) > 0)
        APPEND(shapes->items, shapes->count, shape);
}

/* Splits a shape whose bottom and top the side's line does not cross. */
static void split_slab(struct trapezoid slab, struct segment side, struct trapezoids *behind,
                       struct trapezoids *before)
{
    struct trapezoids *of_bottom =
        depth_behind(side, trapezoid_at(&slab, 0.5, 0)) > 0 ? behind : before;
    struct trapezoids *of_top =
        depth_behind(side, trapezoid_at(&slab, 0.5, 1)) > 0 ? behind : before;
    if (of_bottom == of_top) {
        add_shape(of_top, slab);
        return;
    }

    struct trapezoid bottom = slab, top = slab;
    for (size_t k = 0; k < 2; k++) {
        const double share = zero_between(depth_behind(side, vec(slab.x[k], slab.low[k])),
                                          depth_behind(side, vec(slab.x[k], slab.high[k])));
        top.low[k] = slab.low[k] + share * (slab.high[k] - slab.low[k]);
        bottom.high[k] = top.low[k];
    }
    add_shape(of_bottom, bottom);
    add_shape(of_top, top);
}

static void split_shape(const struct trapezoid *shape, struct segment side,
                        struct trapezoids *behind, struct trapezoids *before)
{
    double depths[4];
    for (size_t k = 0; k < 4; k++)
        depths[k] = depth_behind(side, trapezoid_corner(shape, k));

    const double on_bottom = zero_between(depths[0], depths[1]),
                 on_top = zero_between(depths[3], depths[2]);
    const double borders[4] = {0, lower(on_bottom, on_top), higher(on_bottom, on_top), 1};
    for (size_t s = 0; s < 3; s++) {
        struct trapezoid slab;
        for (size_t k = 0; k < 2; k++) {
            const struct vec bottom = trapezoid_at(shape, borders[s + k], 0);
            slab.x[k] = bottom.x;
            slab.low[k] = bottom.y;
            slab.high[k] = trapezoid_at(shape, borders[s + k], 1).y;
        }
        split_slab(slab, side, behind, before);
    }
}

static bool may_overlap(const struct cutout *cutout, const struct trapezoid *shape)
{
    struct box box = box_empty();
    for (size_t k = 0; k < 4; k++)
        box = box_with(box, in_frame(cutout, trapezoid_corner(shape, k)));
    return boxes_overlap(box, cutout->box);
}

/* Each side in turn cuts off what lies before it. What is left behind all four is inside. */
static void add_outside(const struct cutout *cutout, const struct trapezoid *shape,
                        struct trapezoids *outside)
{
    struct trapezoids rest = {0};
    add_shape(&rest, *shape);
    for (size_t k = 0; k < 4; k++) {
        struct trapezoids behind = {0};
        for (size_t s = 0; s < rest.count; s++)
            split_shape(&rest.items[s], cutout_side(cutout, k), &behind, outside);
        free(rest.items);
        rest = behind;
    }
    free(rest.items);
}

bool cutouts_clip_shape(struct cutouts cutouts, const struct trapezoid *shape,
                        struct trapezoids *parts)
{
    bool is_cut = false;
    parts->count = 0;
    add_shape(parts, *shape);
    for (size_t c = 0; c < cutouts.count; c++) {
        if (!may_overlap(&cutouts.items[c], shape))
            continue;
        const size_t count = parts->count;
        struct trapezoid *uncut = duplicate(parts->items, count, sizeof *uncut);
        parts->count = 0;
        for (size_t s = 0; s < count; s++)
            add_outside(&cutouts.items[c], &uncut[s], parts);
        free(uncut);
        is_cut = true;
    }
    return is_cut;
}
