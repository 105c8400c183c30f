#include "lib/geometry/mirror.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"

/* However short it is, a segment that is steeper than this does not lie along a line. */
static const double STEEP = 0.1;

/* A point nearer than this share of the body's size is on the line already. */
static const double ROUND_OFF = 1e-14;

static bool lies_along(struct segment line, struct segment s, double tolerance)
{
    const double from = mirror_depth(line, s.a), to = mirror_depth(line, s.b);
    return fabs(from) <= tolerance && fabs(to) <= tolerance &&
           fabs(to - from) < STEEP * segment_length(s);
}

size_t mirror_along(const struct body *body, struct segment s)
{
    for (size_t m = 0; m < body->mirror_count; m++)
        if (lies_along(body->mirrors[m], s, body->tolerance))
            return m;
    return NONE;
}

size_t mirror_at(const struct body *body, struct vec p)
{
    for (size_t m = 0; m < body->mirror_count; m++)
        if (fabs(mirror_depth(body->mirrors[m], p)) <= body->tolerance)
            return m;
    return NONE;
}

size_t mirror_met(const struct body *body, struct segment s)
{
    for (size_t m = 0; m < body->mirror_count; m++)
        if (fabs(mirror_depth(body->mirrors[m], s.b)) <= body->tolerance &&
            !lies_along(body->mirrors[m], s, body->tolerance))
            return m;
    return NONE;
}

double mirror_whole_turn(const struct body *body, const struct polyline *ring, size_t vertex)
{
    const double turn = ring_turn(ring, vertex);
    const bool before =
        mirror_along(body, polyline_edge(ring, (vertex + ring->count - 1) % ring->count)) != NONE;
    const bool after = mirror_along(body, polyline_edge(ring, vertex)) != NONE;
    return before == after ? turn : 2 * turn - PI;
}

void mirror_snap(const struct body *body, struct polyline *line, size_t edge_count)
{
    for (size_t k = 0; k < edge_count; k++) {
        const size_t mirror = mirror_along(body, polyline_edge(line, k));
        for (size_t end = 0; mirror != NONE && end < 2; end++) {
            struct vec *p = &line->points[(k + end) % line->count];
            const struct vec foot = blend(*p, mirror_point(body->mirrors[mirror], *p), 0.5);
            if (distance(foot, *p) > ROUND_OFF * (body->size + norm(*p)))
                *p = foot;
        }
    }
}

/* The first edge that shares some length with a typed segment, or NONE. */
static size_t edge_under(const struct body *body, struct segment typed)
{
    for (size_t e = 0; e < body->edges.count; e++) {
        const struct segment edge = body->edges.items[e];
        const double shared = fabs(segment_nearest(typed, edge.a) - segment_nearest(typed, edge.b));
        if (lies_along(typed, edge, 2 * body->tolerance) &&
            shared * segment_length(typed) > body->tolerance)
            return e;
    }
    return NONE;
}

bool body_add_mirror(struct body *body, struct segment typed, struct error *err)
{
    const size_t first =
        segment_length(typed) > 2 * body->tolerance ? edge_under(body, typed) : NONE;
    if (first == NONE)
        return FAIL(
            err,
            "the mirror line from (%g, %g) to (%g, %g) is not on the outline; draw only the "
            "part of the body on one side of it",
            typed.a.x, typed.a.y, typed.b.x, typed.b.y);
    if (mirror_along(body, body->edges.items[first]) != NONE)
        return true;

    struct segment line = body->edges.items[first];
    for (size_t e = 0; e < body->edges.count; e++) {
        const struct segment edge = body->edges.items[e];
        if (!lies_along(typed, edge, 2 * body->tolerance))
            continue;
        const struct vec ahead = segment_direction(line);
        line.a = dot(sub(edge.a, line.a), ahead) < 0 ? edge.a : line.a;
        line.b = dot(sub(edge.b, line.b), ahead) > 0 ? edge.b : line.b;
    }

    for (size_t e = 0; e < body->edges.count; e++) {
        const struct vec p = body->edges.items[e].a;
        if (mirror_depth(line, p) < -body->tolerance)
            return FAIL(err,
                        "the body reaches across this mirror line, to (%g, %g), so it would "
                        "overlap its image",
                        p.x, p.y);
    }

    /* A kink of one typed digit ahead of a tip would hold its crack shut. */
    APPEND(body->mirrors, body->mirror_count, line);
    mirror_snap(body, &body->rings.items[0], body->rings.items[0].count);
    body_measure(body);
    return true;
}

size_t mirror_clip(const struct body *body, struct segment s, struct segment **parts)
{
    const size_t mirror = mirror_along(body, s);
    struct ranked *order = NULL;
    size_t edge_count = 0, count = 0;
    for (size_t e = 0; e < body->edges.count; e++)
        if (mirror_along(body, body->edges.items[e]) == mirror)
            APPEND(order, edge_count,
                   (struct ranked){segment_nearest(s, segment_at(body->edges.items[e], 0.5)), e});
    sort_ranked(order, edge_count);

    *parts = NULL;
    for (size_t k = 0; k < edge_count; k++) {
        const struct segment edge = body->edges.items[order[k].item];
        const bool forward = dot(sub(edge.b, edge.a), sub(s.b, s.a)) > 0;
        const struct segment part = {segment_land(s, forward ? edge.a : edge.b, body->tolerance),
                                     segment_land(s, forward ? edge.b : edge.a, body->tolerance)};
        if (same_point(part.a, part.b))
            continue;
        if (count && same_point((*parts)[count - 1].b, part.a))
            (*parts)[count - 1].b = part.b;
        else
            APPEND(*parts, count, part);
    }
    free(order);
    return count;
}

struct nearest mirror_nearest_other(const struct body *body, size_t mirror, struct vec p)
{
    if (mirror == NONE)
        return segments_nearest(&body->edges, p);

    struct nearest best = {NONE, p, INFINITY};
    for (size_t e = 0; e < body->edges.count; e++) {
        const struct segment edge = body->edges.items[e];
        const struct vec foot = segment_at(edge, segment_nearest(edge, p));
        if (distance(foot, p) < best.distance && mirror_along(body, edge) != mirror)
            best = (struct nearest){e, foot, distance(foot, p)};
    }
    return best;
}

static size_t crack_on(const struct body *body, const struct polylines *cracks, size_t mirror,
                       struct vec p)
{
    for (size_t c = 0; c < cracks->count; c++)
        for (size_t k = 0; k + 1 < cracks->items[c].count; k++) {
            const struct segment s = polyline_edge(&cracks->items[c], k);
            if (segment_distance(s, p) <= body->tolerance && mirror_along(body, s) == mirror)
                return c;
        }
    return NONE;
}

size_t mirror_crack_along(const struct body *body, const struct polylines *cracks, struct segment s)
{
    const size_t mirror = mirror_along(body, s);
    return mirror == NONE ? NONE : crack_on(body, cracks, mirror, segment_at(s, 0.5));
}

size_t mirror_intact_at(const struct body *body, const struct polylines *cracks, struct vec p)
{
    for (size_t m = 0; m < body->mirror_count; m++)
        if (fabs(mirror_depth(body->mirrors[m], p)) <= body->tolerance &&
            crack_on(body, cracks, m, p) == NONE)
            return m;
    return NONE;
}

double body_width(const struct body *body)
{
    double perimeter = 0;
    for (size_t e = 0; e < body->edges.count; e++)
        if (mirror_along(body, body->edges.items[e]) == NONE)
            perimeter += segment_length(body->edges.items[e]);
    return perimeter > 0 ? 4 * body->area / perimeter : body->size;
}
