#include "lib/geometry/split.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/geometry/polyline.h"

/* Where `other` meets s away from the ends of s: at its own ends, or at a crossing. */
static void add_meetings(struct segment s, struct segment other, bool s_first, double gap,
                         struct polyline *meetings)
{
    const struct vec ends[2] = {other.a, other.b};
    bool touches = segment_distance(other, s.a) <= gap || segment_distance(other, s.b) <= gap;
    for (size_t k = 0; k < 2; k++)
        if (segment_distance(s, ends[k]) <= gap) {
            touches = true;
            polyline_add(meetings, ends[k]);
        }
    /* Both segments must get the same bits, so the crossing is always taken on the first. */
    const struct segment first = s_first ? s : other, second = s_first ? other : s;
    double t;
    if (!touches && segments_cross(first, second, &t))
        polyline_add(meetings, segment_at(first, t));
}

void segments_weld(struct segments *set, double gap)
{
    struct hits hits = {0};
    for (size_t i = 0; i < 2 * set->count; i++) {
        struct vec *end = i % 2 ? &set->items[i / 2].b : &set->items[i / 2].a;
        segments_near(set, box_around(*end, 2 * gap), &hits);
        for (size_t h = 0; h < hits.count && hits.items[h] < i / 2; h++) {
            const struct segment other = set->items[hits.items[h]];
            if (distance(other.a, *end) <= gap)
                *end = other.a;
            else if (distance(other.b, *end) <= gap)
                *end = other.b;
        }
    }
    free(hits.items);
    segments_index(set);
}

void segments_split(struct segments *out, const struct segments *all, size_t i, double gap)
{
    const struct segment s = all->items[i];
    struct hits hits = {0};
    struct polyline meetings = {0};
    segments_near(all, box_grown(segment_box(s), gap), &hits);
    for (size_t h = 0; h < hits.count; h++)
        if (hits.items[h] != i)
            add_meetings(s, all->items[hits.items[h]], i < hits.items[h], gap, &meetings);
    struct ranked *order = allocate(meetings.count, sizeof *order);
    for (size_t k = 0; k < meetings.count; k++)
        order[k] = (struct ranked){segment_nearest(s, meetings.points[k]), k};
    sort_ranked(order, meetings.count);
    struct vec from = s.a;
    for (size_t k = 0; k < meetings.count; k++) {
        const struct vec p = meetings.points[order[k].item];
        if (distance(p, from) > gap && distance(p, s.b) > gap) {
            APPEND(out->items, out->count, (struct segment){from, p});
            from = p;
        }
    }
    if (!same_point(from, s.b))
        APPEND(out->items, out->count, (struct segment){from, s.b});
    free(order);
    free(meetings.points);
    free(hits.items);
}
