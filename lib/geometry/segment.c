#include "lib/geometry/segment.h"

#include "lib/base/memory.h"

double segment_nearest(struct segment s, struct vec p)
{
    const struct vec d = sub(s.b, s.a);
    const double length2 = dot(d, d);
    return length2 > 0 ? clamp(dot(sub(p, s.a), d) / length2, 0, 1) : 0;
}

double segment_distance(struct segment s, struct vec p)
{
    return distance(segment_at(s, segment_nearest(s, p)), p);
}

struct vec segment_land(struct segment s, struct vec p, double tolerance)
{
    const struct vec foot = segment_at(s, segment_nearest(s, p));
    const struct vec end = distance(foot, s.a) < distance(foot, s.b) ? s.a : s.b;
    return distance(foot, end) <= tolerance ? end : foot;
}

bool segments_cross(struct segment s, struct segment other, double *t)
{
    const struct vec d = sub(s.b, s.a), e = sub(other.b, other.a);
    const double from = cross(e, sub(s.a, other.a)), to = cross(e, sub(s.b, other.a));
    if ((from > 0) == (to > 0) ||
        (cross(d, sub(other.a, s.a)) > 0) == (cross(d, sub(other.b, s.a)) > 0))
        return false;
    *t = from / (from - to);
    return true;
}

/* Keeps the part with sign * (coordinate - limit) <= 0. */
static bool clip_side(struct segment *s, size_t axis, double limit, double sign)
{
    const double a = sign * (component(s->a, axis) - limit);
    const double b = sign * (component(s->b, axis) - limit);
    if (a <= 0 && b <= 0)
        return true;
    if (a > 0 && b > 0)
        return false;
    const struct vec hit = segment_at(*s, a / (a - b));
    *(a > 0 ? &s->a : &s->b) = axis ? vec(hit.x, limit) : vec(limit, hit.y);
    return true;
}

bool segment_clip(struct segment *s, struct box box)
{
    return clip_side(s, 0, box.low.x, -1) && clip_side(s, 0, box.high.x, 1) &&
           clip_side(s, 1, box.low.y, -1) && clip_side(s, 1, box.high.y, 1);
}

/* The tree is a heap: node 1 is the root, and segment i is node leaves + i. Only the inner nodes
 * keep their boxes. */
static inline struct box node_box(const struct segments *set, size_t node)
{
    if (node < set->leaves)
        return set->boxes[node];
    return node - set->leaves < set->count ? segment_box(set->items[node - set->leaves])
                                           : box_empty();
}

void segments_index(struct segments *set)
{
    set->leaves = 1;
    while (set->leaves < set->count)
        set->leaves *= 2;
    set->boxes = reallocate(set->boxes, set->leaves, sizeof *set->boxes);
    for (size_t node = set->leaves - 1; node > 0; node--)
        set->boxes[node] = box_union(node_box(set, 2 * node), node_box(set, 2 * node + 1));
}

void segments_free(struct segments *set)
{
    free(set->items);
    free(set->boxes);
    *set = (struct segments){0};
}

/* The first segment from `start` on whose box meets `box`, or NONE. */
static size_t next_near(const struct segments *set, struct box box, size_t start)
{
    if (start >= set->count)
        return NONE;
    size_t node = start ? set->leaves + start : 1;
    for (;;) {
        if (boxes_meet(node_box(set, node), box)) {
            if (node >= set->leaves)
                return node - set->leaves < set->count ? node - set->leaves : NONE;
            node *= 2;
            continue;
        }
        while (node % 2)
            node /= 2;
        if (node++ == 0)
            return NONE;
    }
}

void segments_near(const struct segments *set, struct box box, struct hits *hits)
{
    hits->count = 0;
    for (size_t i = next_near(set, box, 0); i != NONE; i = next_near(set, box, i + 1))
        APPEND(hits->items, hits->count, i);
}

bool segments_within(const struct segments *set, struct vec p, double gap)
{
    const struct box box = box_around(p, gap);
    for (size_t i = next_near(set, box, 0); i != NONE; i = next_near(set, box, i + 1))
        if (segment_distance(set->items[i], p) <= gap)
            return true;
    return false;
}

static double node_distance(const struct segments *set, size_t node, struct vec p)
{
    const struct box box = node_box(set, node);
    return box.low.x > box.high.x ? HUGE_VAL : box_distance(box, p);
}

static void descend(const struct segments *set, size_t node, struct vec p, struct nearest *best)
{
    if (node >= set->leaves) {
        const struct segment s = set->items[node - set->leaves];
        const struct vec point = segment_at(s, segment_nearest(s, p));
        if (distance(point, p) < best->distance)
            *best = (struct nearest){node - set->leaves, point, distance(point, p)};
        return;
    }
    const double gap[2] = {node_distance(set, 2 * node, p), node_distance(set, 2 * node + 1, p)};
    const size_t first = gap[1] < gap[0];
    if (gap[first] < best->distance)
        descend(set, 2 * node + first, p, best);
    if (gap[!first] < best->distance)
        descend(set, 2 * node + !first, p, best);
}

struct nearest segments_nearest(const struct segments *set, struct vec p)
{
    struct nearest best = {NONE, p, INFINITY};
    if (set->count)
        descend(set, 1, p, &best);
    return best;
}

double segments_first_crossing(const struct segments *set, struct segment path, double after)
{
    const struct box box = segment_box(path);
    double first = INFINITY, t;
    for (size_t i = next_near(set, box, 0); i != NONE; i = next_near(set, box, i + 1))
        if (segments_cross(path, set->items[i], &t) && t > after)
            first = lower(first, t);
    return first;
}

bool segments_enclose(const struct segments *set, struct vec p)
{
    const struct box ray = {p, {INFINITY, p.y}};
    bool odd = false;
    for (size_t i = next_near(set, ray, 0); i != NONE; i = next_near(set, ray, i + 1)) {
        const struct segment s = set->items[i];
        if ((s.a.y > p.y) != (s.b.y > p.y))
            odd ^= (cross(sub(s.b, s.a), sub(p, s.a)) > 0) == (s.b.y > s.a.y);
    }
    return odd;
}

double segment_box_distance(struct segment line, struct box box)
{
    struct segment inside = line;
    if (segment_clip(&inside, box))
        return 0;

    double nearest = lower(box_distance(box, line.a), box_distance(box, line.b));
    for (size_t k = 0; k < 4; k++)
        nearest = lower(nearest, segment_distance(line, box_corner(box, k)));
    return nearest;
}
