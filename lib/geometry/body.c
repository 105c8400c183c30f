#include "lib/geometry/body.h"

#include "lib/base/memory.h"
#include "lib/geometry/carve.h"

/* A share of the body's size that is zero but for round-off. */
static const double CONTACT = 1e-9;

double ring_turn(const struct polyline *ring, size_t vertex)
{
    const struct segment in = polyline_edge(ring, (vertex + ring->count - 1) % ring->count);
    const struct segment out = polyline_edge(ring, vertex);
    return angle_from(sub(in.b, in.a), sub(out.b, out.a));
}

void body_measure(struct body *body)
{
    segments_free(&body->edges);
    body->area = 0;
    body->perimeter = 0;
    body->box = box_empty();
    for (size_t r = 0; r < body->rings.count; r++) {
        const struct polyline *ring = &body->rings.items[r];
        body->area += polyline_area(ring);
        for (size_t i = 0; i < ring->count; i++) {
            APPEND(body->edges.items, body->edges.count, polyline_edge(ring, i));
            body->perimeter += segment_length(polyline_edge(ring, i));
            if (r == 0)
                body->box = box_with(body->box, ring->points[i]);
        }
    }
    segments_index(&body->edges);
    body->size = box_size(body->box);
    body->tolerance = TYPING_TOLERANCE * body->size;
}

/* Whether two edges meet, other than at the vertex between neighbours. */
static bool edges_meet(struct segment s, struct segment other, bool neighbours, double gap)
{
    double t;
    const bool a_on = segment_distance(other, s.a) <= gap,
               b_on = segment_distance(other, s.b) <= gap;
    const bool c_on = segment_distance(s, other.a) <= gap,
               d_on = segment_distance(s, other.b) <= gap;
    if (neighbours)
        return (a_on && b_on) || (c_on && d_on);
    return a_on || b_on || c_on || d_on || segments_cross(s, other, &t);
}

/* Rings this close to each other touch. Their shortest edge must still have a length. */
static double touching_gap(const struct body *body)
{
    double gap = body->tolerance;
    for (size_t e = 0; e < body->edges.count; e++)
        gap = lower(gap, segment_length(body->edges.items[e]) / 4);
    return higher(gap, CONTACT * body->size);
}

/* Fails if a ring, whose edges start at `first`, meets itself. Sets `joined` if it comes within
 * `gap` of an earlier ring. */
static bool check_crossings(const struct body *body, size_t ring, size_t first, double gap,
                            bool *joined, struct error *err)
{
    const size_t count = body->rings.items[ring].count;
    struct hits hits = {0};
    bool ok = true;
    for (size_t i = first; ok && i < first + count; i++) {
        const struct segment edge = body->edges.items[i];
        segments_near(&body->edges, box_grown(segment_box(edge), gap), &hits);
        for (size_t h = 0; ok && h < hits.count && hits.items[h] < i; h++) {
            const size_t j = hits.items[h];
            const bool neighbours = i - j == 1 || i - j == count - 1;
            if (j < first)
                *joined |= edges_meet(edge, body->edges.items[j], false, gap);
            else if (edges_meet(edge, body->edges.items[j], neighbours, CONTACT * body->size))
                ok = FAIL(err,
                          "the %s crosses or touches itself on its edge from (%g, %g) to (%g, %g)",
                          ring ? "hole" : "outline", edge.a.x, edge.a.y, edge.b.x, edge.b.y);
        }
    }
    free(hits.items);
    return ok;
}

static bool check_area(const struct body *body, size_t ring, struct error *err)
{
    return fabs(polyline_area(&body->rings.items[ring])) > square(CONTACT * body->size) ||
           FAIL(err, "the %s encloses no area", ring ? "hole" : "outline");
}

static bool check_material_side(const struct body *body, size_t ring, struct error *err)
{
    const struct segment edge = polyline_edge(&body->rings.items[ring], 0);
    const struct vec beside =
        along(segment_at(edge, 0.5), left_of(segment_direction(edge)), CONTACT * body->size / 2);
    if (ring && !body_contains(body, beside))
        return FAIL(err, "the hole lies outside the body");
    return true;
}

static bool carve(struct body *body, double gap, size_t *culprit, struct error *err)
{
    struct polylines carved = {0};
    const bool ok = rings_carve(&body->rings, gap, &carved, culprit, err);
    body_free(body);
    *body = (struct body){.rings = carved};
    if (ok)
        body_measure(body);
    return ok;
}

bool body_build(struct body *body, struct polylines rings, size_t *culprit, struct error *err)
{
    *body = (struct body){.rings = rings};
    for (*culprit = 0; *culprit < rings.count; ++*culprit) {
        struct polyline *ring = &rings.items[*culprit];
        if (ring->count > 1 && same_point(ring->points[0], ring->points[ring->count - 1]))
            ring->count--;
        if (ring->count < 3)
            return FAIL(err, "a polygon needs three distinct points");
        if ((polyline_area(ring) > 0) != (*culprit == 0))
            polyline_reverse(ring);
    }
    body_measure(body);

    const double gap = touching_gap(body);
    size_t first = 0;
    bool joined = false;
    for (*culprit = 0; *culprit < rings.count; first += rings.items[(*culprit)++].count)
        if (!check_crossings(body, *culprit, first, gap, &joined, err) ||
            !check_area(body, *culprit, err))
            return false;
    if (joined)
        return carve(body, gap, culprit, err);

    for (*culprit = 0; *culprit < rings.count; ++*culprit)
        if (!check_material_side(body, *culprit, err))
            return false;
    return true;
}

struct body body_mapped(const struct body *body, struct vec origin, double length)
{
    struct body copy = {.rings = polylines_mapped(&body->rings, origin, length)};
    body_measure(&copy);
    for (size_t m = 0; m < body->mirror_count; m++) {
        const struct segment line = body->mirrors[m];
        APPEND(copy.mirrors, copy.mirror_count,
               (struct segment){scale(sub(line.a, origin), 1 / length),
                                scale(sub(line.b, origin), 1 / length)});
    }
    return copy;
}

void body_free(struct body *body)
{
    polylines_free(&body->rings);
    segments_free(&body->edges);
    free(body->mirrors);
}

bool body_touches(const struct body *body, struct vec p)
{
    return body_contains(body, p) || segments_within(&body->edges, p, body->tolerance);
}

struct vec body_pull_inside(const struct body *body, struct vec p, double depth)
{
    if (!segments_within(&body->edges, p, depth) && body_contains(body, p))
        return p;
    const struct nearest edge = segments_nearest(&body->edges, p);
    /* Straight in, or at a corner as nearly so as the other edge allows. */
    const struct segment s = body->edges.items[edge.index];
    const struct vec inward = left_of(segment_direction(s));
    const double towards_middle = segment_nearest(s, p) < 0.5 ? 1 : -1;
    for (int doubling = 0; doubling < 14; doubling++) {
        const double slant = exp2(doubling) - 1;
        const struct vec moved = along(along(edge.point, inward, depth), segment_direction(s),
                                       towards_middle * slant * depth);
        if (body_contains(body, moved) &&
            segments_nearest(&body->edges, moved).distance > depth / 4)
            return moved;
    }
    return along(edge.point, inward, depth);
}
