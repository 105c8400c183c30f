/* Gauss rules on tiles and segments. */
#include "lib/pum/space/tiles.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

enum {
    MAX_ORDER = 12,
    RATIONAL_EXTRA = 2,
    BRANCH_EXTRA = 1,
    RADIAL_ORDER = 9,
    LINE_ORDER = 8,
    MAX_BISECTIONS = 8,
    MAX_HALVINGS = 4 * MAX_BISECTIONS
};

/* Gauss points for a hole's functions: so many, and more as the tile grows against its distance
 * from the centre. */
static const double POLE_ORDER = 3, POLE_ORDER_PER_SHARE = 4;

/* A tile is far from a tip beyond the first share of its own size, and touches it within the
 * second. */
static const double FAR_GAP = 0.3, TOUCHING_GAP = 2e-3;

/* To a tile that is larger than a whole crack, its functions are poles, which need more distance.
 */
static const double FAR_GAP_OF_POLE = 0.9;

/* On [0, 1]. */
struct gauss {
    size_t order;
    double at[MAX_ORDER], weight[MAX_ORDER];
};

/* Newton's method on the Legendre polynomial. */
static void compute_gauss(struct gauss *rule, size_t order)
{
    const double n = (double)order;
    for (size_t k = 0; k < order; k++) {
        double x = -cos(PI * ((double)k + 0.75) / (n + 0.5)), slope = 1;
        for (size_t iteration = 0; iteration < 6; iteration++) {
            double before = 1, value = x;
            for (size_t m = 2; m <= order; m++) {
                const double next =
                    ((2 * (double)m - 1) * x * value - ((double)m - 1) * before) / (double)m;
                before = value;
                value = next;
            }
            slope = n * (x * value - before) / (x * x - 1);
            x -= value / slope;
        }
        rule->at[k] = (x + 1) / 2;
        rule->weight[k] = 1 / ((1 - x * x) * slope * slope);
    }
    rule->order = order;
}

static const struct gauss *gauss(size_t order)
{
    static _Thread_local struct gauss rules[MAX_ORDER + 1];
    order = least(order, MAX_ORDER);
    if (!rules[order].order)
        compute_gauss(&rules[order], order);
    return &rules[order];
}

static void add_node(struct rule *rule, struct vec point, double weight)
{
    if (rule->count == rule->capacity) {
        rule->capacity = 2 * rule->count + 256;
        rule->nodes = reallocate(rule->nodes, rule->capacity, sizeof *rule->nodes);
    }
    rule->nodes[rule->count++] = (struct node){point, weight};
}

static void product_rule(const struct trapezoid *t, const struct gauss *in_x,
                         const struct gauss *in_y, struct rule *rule)
{
    for (size_t i = 0; i < in_x->order; i++) {
        const double s = in_x->at[i],
                     height = (1 - s) * (t->high[0] - t->low[0]) + s * (t->high[1] - t->low[1]);
        for (size_t j = 0; j < in_y->order; j++)
            add_node(rule, trapezoid_at(t, s, in_y->at[j]),
                     in_x->weight[i] * in_y->weight[j] * height * (t->x[1] - t->x[0]));
    }
}

void rule_for_trapezoid(const struct trapezoid *shape, size_t order, struct rule *rule)
{
    rule->count = 0;
    product_rule(shape, gauss(order), gauss(order), rule);
}

/* A triangle with the radius taken as a square, which makes powers of sqrt(r) polynomials.
 * A base that is long for its distance from the apex is bisected. */
static void fan(struct vec apex, struct segment base, size_t order, size_t bisections,
                struct rule *rule)
{
    const double twice_area = cross(sub(base.a, apex), sub(base.b, apex));
    if (twice_area <= 1e-9 * square(segment_length(base)))
        return;
    if (bisections > 0 && segment_length(base) > 2 * segment_distance(base, apex)) {
        fan(apex, (struct segment){base.a, segment_at(base, 0.5)}, order, bisections - 1, rule);
        fan(apex, (struct segment){segment_at(base, 0.5), base.b}, order, bisections - 1, rule);
        return;
    }
    const struct gauss *radial = gauss(RADIAL_ORDER), *across = gauss(order);
    for (size_t i = 0; i < radial->order; i++) {
        const double t = radial->at[i];
        for (size_t j = 0; j < across->order; j++)
            add_node(rule, blend(apex, segment_at(base, across->at[j]), t * t),
                     2 * t * t * t * twice_area * radial->weight[i] * across->weight[j]);
    }
}

static struct segment side_of(const struct trapezoid *t, size_t k)
{
    return (struct segment){trapezoid_corner(t, k), trapezoid_corner(t, (k + 1) % 4)};
}

static double length_of(const struct trapezoid *t)
{
    return higher(segment_length(side_of(t, 0)), segment_length(side_of(t, 2)));
}

static double height_of(const struct trapezoid *t)
{
    return higher(t->high[0] - t->low[0], t->high[1] - t->low[1]);
}

void tile_halve(const struct trapezoid *t, struct trapezoid halves[2])
{
    const bool is_long = length_of(t) > height_of(t);
    halves[0] = *t;
    halves[1] = *t;
    for (size_t k = 0; k < 2; k++) {
        if (is_long) {
            halves[k].x[!k] = (t->x[0] + t->x[1]) / 2;
            halves[k].low[!k] = (t->low[0] + t->low[1]) / 2;
            halves[k].high[!k] = (t->high[0] + t->high[1]) / 2;
        } else {
            halves[0].high[k] = (t->low[k] + t->high[k]) / 2;
            halves[1].low[k] = halves[0].high[k];
        }
    }
}

/* A tip is a slab border, so it is never inside a tile. */
static struct vec nearest_on_tile(const struct trapezoid *t, struct vec p)
{
    struct vec best = trapezoid_corner(t, 0);
    for (size_t k = 0; k < 4; k++) {
        const struct vec point = segment_at(side_of(t, k), segment_nearest(side_of(t, k), p));
        if (distance(point, p) < distance(best, p))
            best = point;
    }
    return best;
}

/* The tips at which functions that are alive on a spot are singular. */
struct singularities {
    size_t count;
    struct vec points[2 * MAX_POWERS * MAX_OVERLAP];
    double shortest; /* of the Griffith cracks among them */
};

static void add_singularity(struct singularities *tips, struct vec point)
{
    for (size_t k = 0; k < tips->count; k++)
        if (same_point(tips->points[k], point))
            return;
    tips->points[tips->count++] = point;
}

static struct singularities singularities_of(const struct space *space, const struct spot *spot)
{
    struct singularities tips = {.shortest = INFINITY};
    for (size_t k = 0; k < spot->count; k++) {
        const struct patch *patch = &space->patches[space->pieces[spot->pieces[k]].patch];
        if (patch->tip != NONE)
            add_singularity(&tips, space->scene.domain.tips[patch->tip].point);
        for (size_t n = 0; n < patch->powers.count; n++) {
            const struct segment crack = space->griffiths[patch->powers.cracks[n]].line;
            add_singularity(&tips, crack.a);
            add_singularity(&tips, crack.b);
            tips.shortest = lower(tips.shortest, segment_length(crack));
        }
    }
    return tips;
}

/* Halves the longer way until each part is far from all tips for its size, or touches one and is
 * far from the others. */
static void rule_near_tips(const struct trapezoid *t, const struct singularities *tips,
                           size_t order, size_t bisections, struct rule *rule)
{
    const double size = higher(length_of(t), height_of(t));
    const double far = size > tips->shortest ? FAR_GAP_OF_POLE : FAR_GAP;
    size_t near_count = 0;
    bool touches = false;
    struct vec apex = {0, 0};
    for (size_t k = 0; k < tips->count; k++) {
        const struct vec nearest = nearest_on_tile(t, tips->points[k]);
        const double gap = distance(nearest, tips->points[k]) / size;
        if (gap > far)
            continue;
        near_count++;
        touches = gap < TOUCHING_GAP;
        apex = nearest;
    }

    if (!near_count) {
        product_rule(t, gauss(order), gauss(order), rule);
    } else if ((near_count == 1 && touches) || !bisections) {
        for (size_t k = 0; k < 4; k++)
            fan(apex, side_of(t, k), order, MAX_BISECTIONS, rule);
    } else {
        struct trapezoid halves[2];
        tile_halve(t, halves);
        rule_near_tips(&halves[0], tips, order, bisections - 1, rule);
        rule_near_tips(&halves[1], tips, order, bisections - 1, rule);
    }
}

/* The distance from a tile to the nearest centre of a hole whose functions are alive on it. */
static double pole_distance(const struct space *space, const struct tile *tile)
{
    double nearest = INFINITY;
    for (size_t k = 0; k < tile->spot.count; k++) {
        const size_t hole = space->patches[space->pieces[tile->spot.pieces[k]].patch].hole;
        if (hole == NONE)
            continue;
        const struct rim *rim = &space->rims[hole];
        nearest = lower(
            nearest, higher(box_distance(trapezoid_box(&tile->shape), rim->centre), rim->radius));
    }
    return nearest;
}

/* The points that a hole's functions need along a way of this share of the distance to its centre.
 */
static size_t order_near_pole(double share)
{
    return share > 0 ? (size_t)lower(ceil(POLE_ORDER + POLE_ORDER_PER_SHARE * share), MAX_ORDER)
                     : 0;
}

/* The shortest length over which a spot's weights or polynomials change by their own size. */
static double variation_length(const struct space *space, const struct spot *spot)
{
    double length = INFINITY;
    for (size_t k = 0; k < spot->count; k++) {
        const struct piece *piece = &space->pieces[spot->pieces[k]];
        const struct vec span = box_span(piece->box);
        length = lower(length, lower(span.x, span.y));
        if (spot->count > 1) /* a weight is linear, so its ramp counts twice */
            length = lower(length, 4 * OVERLAP * cell_size(space->cover.leaves[piece->patch]));
    }
    return length;
}

/* A curve's polygon slices the cells into tiles far narrower than that length. The error of n
 * points across one falls as its share of the length to the power 2n, so a few are enough. */
static size_t order_across(const struct trapezoid *t, double length, size_t order)
{
    static const double WIDEST[] = {0, 0, 0.015, 0.06, 0.15}; /* by the number of points */
    const double rise = higher(fabs(t->low[1] - t->low[0]), fabs(t->high[1] - t->high[0]));
    const double share = higher(t->x[1] - t->x[0], rise) / length;
    for (size_t n = 2; n < least(order, COUNT_OF(WIDEST)); n++)
        if (share < WIDEST[n])
            return n;
    return order;
}

void rule_for_tile(const struct space *space, const struct tile *tile, size_t extra,
                   struct rule *rule)
{
    const struct trapezoid *t = &tile->shape;
    const struct box box = trapezoid_box(t);
    const bool slanted = t->low[0] != t->low[1] || t->high[0] != t->high[1];
    const size_t order = space->degree + (tile->spot.count > 1 ? 2 : 1) + extra;
    const size_t rational = most(order, 5) + RATIONAL_EXTRA;
    double sums[4];
    for (size_t k = 0; k < 4; k++)
        sums[k] =
            tile->spot.count > 1 ? space_weight_sum(space, &tile->spot, box_corner(box, k)) : 1;
    const bool rational_y = fabs(sums[3] - sums[0]) + fabs(sums[2] - sums[1]) > 1e-9;
    const bool rational_x =
        fabs(sums[1] - sums[0]) + fabs(sums[2] - sums[3]) > 1e-9 || (rational_y && slanted);
    rule->count = 0;
    const struct singularities tips = singularities_of(space, &tile->spot);
    if (tips.count) {
        rule_near_tips(t, &tips,
                       rational_x || rational_y ? rational : most(order, 5) + BRANCH_EXTRA,
                       MAX_HALVINGS, rule);
        return;
    }

    const double pole = pole_distance(space, tile);
    const size_t in_x =
        most(rational_x ? rational : order, order_near_pole((t->x[1] - t->x[0]) / pole));
    const size_t in_y = most(rational_y ? rational : order, order_near_pole(height_of(t) / pole));
    const double length = lower(variation_length(space, &tile->spot), pole);
    product_rule(t, gauss(extra ? in_x : order_across(t, length, in_x)), gauss(in_y), rule);
}

/* The part of a shape in a box between two of its corners' x, where no side of it bends. */
static struct trapezoid strip_in_box(const struct trapezoid *t, struct box box, const double x[2])
{
    struct trapezoid strip = {.x = {x[0], x[1]}};
    for (size_t side = 0; side < 2; side++) {
        const double s = (x[side] - t->x[0]) / (t->x[1] - t->x[0]);
        strip.low[side] = clamp(trapezoid_at(t, s, 0).y, box.low.y, box.high.y);
        strip.high[side] = clamp(trapezoid_at(t, s, 1).y, box.low.y, box.high.y);
    }
    return strip;
}

void rule_for_clipped(const struct space *space, const struct tile *tile, struct box box,
                      struct rule *rule)
{
    const struct convex shape = trapezoid_clip(&tile->shape, box);
    rule->count = 0;
    if (shape.count < 3)
        return;

    double borders[COUNT_OF(shape.points)];
    for (size_t k = 0; k < shape.count; k++)
        borders[k] = shape.points[k].x;
    const size_t border_count = sort_distinct(borders, shape.count, 0);

    const struct singularities tips = singularities_of(space, &tile->spot);
    for (size_t k = 0; k + 1 < border_count; k++) {
        const struct trapezoid strip = strip_in_box(&tile->shape, box, &borders[k]);
        if (trapezoid_area(&strip) > 0)
            rule_near_tips(&strip, &tips, LINE_ORDER, MAX_HALVINGS, rule);
    }
}

void rule_for_segment(struct segment line, struct rule *rule)
{
    const struct gauss *g = gauss(LINE_ORDER);
    rule->count = 0;
    for (size_t k = 0; k < g->order; k++)
        add_node(rule, segment_at(line, g->at[k]), g->weight[k] * segment_length(line));
}

/* The distance from the nearest tip is taken as a square, as in `fan`. */
static void add_rooted(struct segment line, const struct singularities *tips, struct rule *rule)
{
    struct vec tip = tips->points[0];
    for (size_t k = 1; k < tips->count; k++)
        if (segment_distance(line, tips->points[k]) < segment_distance(line, tip))
            tip = tips->points[k];
    if (distance(line.b, tip) < distance(line.a, tip))
        line = (struct segment){line.b, line.a};

    const double length = segment_length(line), gap = distance(line.a, tip);
    const double first = sqrt(gap), range = length / (first + sqrt(gap + length));
    const struct gauss *g = gauss(MAX_ORDER);
    for (size_t k = 0; k < g->order; k++) {
        const double step = range * g->at[k];
        add_node(rule, segment_at(line, step * (2 * first + step) / length),
                 2 * (first + step) * range * g->weight[k]);
    }
}

void rule_for_stretch(const struct space *space, const struct stretch *stretch, struct rule *rule)
{
    const struct singularities tips = singularities_of(space, &stretch->spot);
    const struct segment line = stretch->where;
    rule->count = 0;
    if (!tips.count) {
        rule_for_segment(line, rule);
    } else if (tips.count == 1) {
        add_rooted(line, &tips, rule);
    } else { /* there may be one at each end */
        add_rooted((struct segment){line.a, segment_at(line, 0.5)}, &tips, rule);
        add_rooted((struct segment){segment_at(line, 0.5), line.b}, &tips, rule);
    }
}
