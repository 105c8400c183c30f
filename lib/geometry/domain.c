#include "lib/geometry/domain.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* Segments nearer than this share of the body's size touch. */
static const double TOUCHING = 1e-11;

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

/* Moves ends that touch an earlier end onto it, so that they leave no gap of round-off. */
static void weld(struct segments *set, double gap)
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
}

static void add_split(struct segments *out, const struct segments *all, size_t i, double gap)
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

static void build_barriers(struct domain *domain)
{
    const struct segments *edges = &domain->body.edges;
    const double gap = TOUCHING * domain->body.size;
    struct segments all = {0}, cracks = polylines_segments(&domain->cracks);
    for (size_t i = 0; i < edges->count + cracks.count; i++)
        APPEND(all.items, all.count,
               i < edges->count ? edges->items[i] : cracks.items[i - edges->count]);
    segments_index(&all);
    for (size_t i = 0; i < all.count; i++) {
        add_split(&domain->barriers, &all, i, gap);
        if (i < edges->count)
            domain->edge_count = domain->barriers.count;
    }
    segments_index(&domain->barriers);
    weld(&domain->barriers, 2 * gap);
    segments_index(&domain->barriers);
    segments_free(&cracks);
    segments_free(&all);
}

void domain_build(struct domain *domain, const struct body *body, const struct polylines *cracks,
                  struct vec origin, double length)
{
    *domain = (struct domain){.body = body_mapped(body, origin, length),
                              .cracks = polylines_mapped(cracks, origin, length)};
    cracks_snap(&domain->cracks, &domain->body); /* the map magnifies round-off */
    build_barriers(domain);
    domain->tip_count = cracks_tips(&domain->cracks, &domain->body, &domain->tips);
}

void domain_free(struct domain *domain)
{
    body_free(&domain->body);
    polylines_free(&domain->cracks);
    segments_free(&domain->barriers);
    free(domain->tips);
    *domain = (struct domain){0};
}

/* The point of an edge nearest to a typed one; the edge's end if that is as good. */
static struct vec land(struct segment edge, struct vec typed, double tolerance)
{
    const struct vec p = segment_at(edge, segment_nearest(edge, typed));
    const struct vec end = distance(p, edge.a) < distance(p, edge.b) ? edge.a : edge.b;
    return distance(p, end) <= tolerance ? end : p;
}

size_t domain_spans(const struct domain *domain, struct segment typed, struct segment **spans)
{
    const double tolerance = domain->body.tolerance;
    struct hits hits = {0};
    size_t count = 0;
    *spans = NULL;
    segments_near(&domain->barriers, box_grown(segment_box(typed), tolerance), &hits);
    for (size_t h = 0; h < hits.count && hits.items[h] < domain->edge_count; h++) {
        const struct segment edge = domain->barriers.items[hits.items[h]];
        const bool forward = dot(sub(edge.b, edge.a), sub(typed.b, typed.a)) > 0;
        const struct segment span = {land(edge, forward ? typed.a : typed.b, tolerance),
                                     land(edge, forward ? typed.b : typed.a, tolerance)};
        if (!same_point(span.a, span.b) && segment_distance(typed, span.a) <= 2 * tolerance &&
            segment_distance(typed, span.b) <= 2 * tolerance)
            APPEND(*spans, count, span);
    }
    free(hits.items);
    return count;
}
