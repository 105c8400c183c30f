#include "lib/geometry/slabs.h"

#include "lib/base/memory.h"
#include "lib/base/sets.h"
#include "lib/base/sort.h"

/* A clipped segment from left to right, its ends moved onto slab borders. */
struct stroke {
    size_t from, to;
    double y[2];
};

struct strokes {
    size_t count;
    struct stroke *items; /* by `from` */
};

struct trapezoid trapezoid_of_box(struct box box)
{
    return (struct trapezoid){
        {box.low.x, box.high.x}, {box.low.y, box.low.y}, {box.high.y, box.high.y}};
}

struct box trapezoid_box(const struct trapezoid *t)
{
    return (struct box){{t->x[0], lower(t->low[0], t->low[1])},
                        {t->x[1], higher(t->high[0], t->high[1])}};
}

double trapezoid_area(const struct trapezoid *t)
{
    return (t->x[1] - t->x[0]) * ((t->high[0] - t->low[0]) + (t->high[1] - t->low[1])) / 2;
}

struct convex trapezoid_clip(const struct trapezoid *t, struct box box)
{
    struct convex shape = {4, {{0, 0}}};
    for (size_t k = 0; k < 4; k++)
        shape.points[k] = trapezoid_corner(t, k);
    for (size_t side = 0; side < 4; side++) {
        const size_t axis = side % 2;
        const double limit = component(side < 2 ? box.low : box.high, axis),
                     sign = side < 2 ? 1 : -1;
        struct convex kept = {0};
        for (size_t k = 0; k < shape.count; k++) {
            const struct vec p = shape.points[k], q = shape.points[(k + 1) % shape.count];
            const double a = sign * (component(p, axis) - limit),
                         b = sign * (component(q, axis) - limit);
            if (a >= 0 && kept.count < COUNT_OF(kept.points))
                kept.points[kept.count++] = p;
            if (a * b < 0 && kept.count < COUNT_OF(kept.points))
                kept.points[kept.count++] = blend(p, q, a / (a - b));
        }
        shape = kept;
    }
    return shape;
}

/* The clipped segments, each from left to right. */
static size_t clip_all(const struct segments *set, struct box box, struct segment **clipped)
{
    struct hits hits = {0};
    size_t count = 0;
    segments_near(set, box, &hits);
    for (size_t h = 0; h < hits.count; h++) {
        struct segment s = set->items[hits.items[h]];
        if (segment_clip(&s, box))
            APPEND(*clipped, count, s.a.x <= s.b.x ? s : (struct segment){s.b, s.a});
    }
    free(hits.items);
    return count;
}

static struct strokes place_borders(struct slabs *slabs, const struct segment *clipped,
                                    size_t count, struct box box, double resolution)
{
    double *x = allocate(2 * count + 2, sizeof *x);
    struct ranked *order = allocate(count, sizeof *order);
    for (size_t i = 0; i < count; i++) {
        x[2 * i] = clamp(clipped[i].a.x, box.low.x, box.high.x);
        x[2 * i + 1] = clamp(clipped[i].b.x, box.low.x, box.high.x);
        order[i] = (struct ranked){clipped[i].a.x, i};
    }
    x[2 * count] = box.low.x;
    x[2 * count + 1] = box.high.x;
    const size_t borders = most(sort_distinct(x, 2 * count + 2, resolution), 2);
    sort_ranked(order, count);
    const struct strokes strokes = {count, allocate(count, sizeof(struct stroke))};
    for (size_t i = 0; i < count; i++) {
        const struct segment s = clipped[order[i].item];
        strokes.items[i] = (struct stroke){count_up_to(x + 1, borders - 1, s.a.x),
                                           count_up_to(x + 1, borders - 1, s.b.x),
                                           {s.a.y, s.b.y}};
    }
    x[borders - 1] = box.high.x;
    slabs->borders = x;
    slabs->slab_count = borders - 1;
    free(order);
    return strokes;
}

static double height_at(const struct slabs *slabs, const struct stroke *s, size_t border)
{
    const double *x = slabs->borders;
    if (border == s->to)
        return s->y[1];
    return s->y[0] + (s->y[1] - s->y[0]) * ((x[border] - x[s->from]) / (x[s->to] - x[s->from]));
}

/* Stacks the trapezoids of one slab between the strokes that span it. */
static void stack(struct slabs *slabs, size_t slab, const struct strokes *strokes,
                  struct ranked *active, size_t count, struct box box, double resolution)
{
    for (size_t k = 0; k < count; k++) {
        const struct stroke *s = &strokes->items[active[k].item];
        active[k].key = height_at(slabs, s, slab) + height_at(slabs, s, slab + 1);
    }
    sort_ranked(active, count);
    struct trapezoid t = {
        {slabs->borders[slab], slabs->borders[slab + 1]}, {0, 0}, {box.low.y, box.low.y}};
    for (size_t k = 0; k <= count; k++) {
        for (size_t side = 0; side < 2; side++) {
            t.low[side] = t.high[side];
            t.high[side] = k < count
                               ? height_at(slabs, &strokes->items[active[k].item], slab + side)
                               : box.high.y;
            t.high[side] = higher(t.high[side], t.low[side]);
        }
        const bool only = k == count && slabs->count == slabs->first[slab];
        if (only || higher(t.high[0] - t.low[0], t.high[1] - t.low[1]) > resolution)
            APPEND(slabs->cells, slabs->count, t);
    }
    slabs->first[slab + 1] = slabs->count;
}

static void stack_all(struct slabs *slabs, const struct strokes *strokes, struct box box,
                      double resolution)
{
    struct ranked *active = allocate(strokes->count, sizeof *active);
    size_t count = 0, next = 0;
    slabs->first = allocate(slabs->slab_count + 1, sizeof *slabs->first);
    for (size_t slab = 0; slab < slabs->slab_count; slab++) {
        while (next < strokes->count && strokes->items[next].from == slab)
            active[count++].item = next++;
        size_t kept = 0;
        for (size_t k = 0; k < count; k++)
            if (strokes->items[active[k].item].to > slab)
                active[kept++] = active[k];
        count = kept;
        stack(slabs, slab, strokes, active, count, box, resolution);
    }
    free(active);
}

/* How much of [low, high] on a border is free of vertical strokes. */
static double opening(const struct stroke *starting, size_t count, double low, double high)
{
    double open = high - low;
    for (const struct stroke *s = starting; s < starting + count; s++)
        if (s->from == s->to)
            open -= higher(0, lower(high, higher(s->y[0], s->y[1])) -
                                  higher(low, lower(s->y[0], s->y[1])));
    return open;
}

static void connect(struct slabs *slabs, const struct strokes *strokes, double resolution)
{
    size_t begin = 0;
    slabs->region = sets_new(slabs->count);
    for (size_t border = 1; border < slabs->slab_count; border++) {
        while (begin < strokes->count && strokes->items[begin].from < border)
            begin++;
        size_t end = begin, left = slabs->first[border - 1], right = slabs->first[border];
        while (end < strokes->count && strokes->items[end].from == border)
            end++;
        while (left < slabs->first[border] && right < slabs->first[border + 1]) {
            const struct trapezoid *l = &slabs->cells[left], *r = &slabs->cells[right];
            if (opening(strokes->items + begin, end - begin, higher(l->low[1], r->low[0]),
                        lower(l->high[1], r->high[0])) > resolution)
                sets_join(slabs->region, left, right);
            if (l->high[1] < r->high[0])
                left++;
            else
                right++;
        }
    }
    slabs->region_count = sets_number(slabs->region, slabs->count);
}

bool slabs_build(struct slabs *slabs, const struct segments *set, struct box box, double resolution)
{
    struct segment *clipped = NULL;
    const size_t count = clip_all(set, box, &clipped);
    *slabs = (struct slabs){0};
    if (!count)
        return false;
    const struct strokes strokes = place_borders(slabs, clipped, count, box, resolution);
    stack_all(slabs, &strokes, box, resolution);
    slabs->cells = reallocate(slabs->cells, slabs->count, sizeof *slabs->cells); /* no spare room */
    connect(slabs, &strokes, resolution);
    free(strokes.items);
    free(clipped);
    return true;
}

void slabs_free(struct slabs *slabs)
{
    free(slabs->borders);
    free(slabs->first);
    free(slabs->cells);
    free(slabs->region);
    *slabs = (struct slabs){0};
}

size_t slabs_region_at(const struct slabs *slabs, struct vec p)
{
    const size_t slab = count_up_to(slabs->borders + 1, slabs->slab_count - 1, p.x);
    const double *x = slabs->borders + slab, s = clamp((p.x - x[0]) / (x[1] - x[0]), 0, 1);
    size_t k = slabs->first[slab];
    while (k + 1 < slabs->first[slab + 1] && p.y > trapezoid_at(&slabs->cells[k], s, 1).y)
        k++;
    return slabs->region[k];
}

struct vec *slabs_samples(const struct slabs *slabs)
{
    struct vec *samples = allocate(slabs->region_count, sizeof *samples);
    double *largest = allocate(slabs->region_count, sizeof *largest);
    for (size_t k = 0; k < slabs->count; k++) {
        const size_t region = slabs->region[k];
        if (trapezoid_area(&slabs->cells[k]) >= largest[region]) {
            largest[region] = trapezoid_area(&slabs->cells[k]);
            samples[region] = trapezoid_at(&slabs->cells[k], 0.5, 0.5);
        }
    }
    free(largest);
    return samples;
}
