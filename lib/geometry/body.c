#include "lib/geometry/body.h"

#include "lib/base/memory.h"

enum { CIRCLE_SIDES = 360 };

/* Shares of the body's size. The first covers coordinates typed with six digits, and the 4e-5 of a
 * radius by which a circle's polygon misses the circle. The second is zero but for round-off. */
static const double TYPING_TOLERANCE = 2e-5;
static const double CONTACT = 1e-9;

struct polyline ring_of_circle(struct vec centre, double radius)
{
    struct polyline ring = {0};
    for (size_t k = 0; k < CIRCLE_SIDES; k++)
        polyline_add(&ring, along(centre, heading(2 * PI * (double)k / CIRCLE_SIDES), radius));
    return ring;
}

double ring_turn(const struct polyline *ring, size_t vertex)
{
    const struct segment in = polyline_edge(ring, (vertex + ring->count - 1) % ring->count);
    const struct segment out = polyline_edge(ring, vertex);
    return angle_from(sub(in.b, in.a), sub(out.b, out.a));
}

static void measure(struct body *body)
{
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

/* Checks a ring, whose edges start at `first`, against itself and the rings before it. */
static bool check_crossings(const struct body *body, size_t ring, size_t first, struct error *err)
{
    const size_t count = body->rings.items[ring].count;
    const double gap = CONTACT * body->size;
    struct hits hits = {0};
    bool ok = true;
    for (size_t i = first; ok && i < first + count; i++) {
        const struct segment edge = body->edges.items[i];
        segments_near(&body->edges, box_grown(segment_box(edge), gap), &hits);
        for (size_t h = 0; ok && h < hits.count && hits.items[h] < i; h++) {
            const size_t j = hits.items[h];
            const bool own = j >= first, neighbours = own && (i - j == 1 || i - j == count - 1);
            if (edges_meet(edge, body->edges.items[j], neighbours, gap))
                ok = FAIL(err, "the %s crosses or touches %s on its edge from (%g, %g) to (%g, %g)",
                          ring ? "hole" : "outline", own ? "itself" : "the outline or another hole",
                          edge.a.x, edge.a.y, edge.b.x, edge.b.y);
        }
    }
    free(hits.items);
    return ok;
}

static bool check_material_side(const struct body *body, size_t ring, struct error *err)
{
    const struct polyline *line = &body->rings.items[ring];
    if (!(fabs(polyline_area(line)) > square(CONTACT * body->size)))
        return FAIL(err, "the %s encloses no area", ring ? "hole" : "outline");
    const struct segment edge = polyline_edge(line, 0);
    const struct vec beside =
        along(segment_at(edge, 0.5), left_of(segment_direction(edge)), CONTACT * body->size / 2);
    if (ring && !body_contains(body, beside))
        return FAIL(err, "the hole lies outside the body");
    return true;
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
    measure(body);
    size_t first = 0;
    for (*culprit = 0; *culprit < rings.count; first += rings.items[(*culprit)++].count)
        if (!check_crossings(body, *culprit, first, err))
            return false;
    for (*culprit = 0; *culprit < rings.count; ++*culprit)
        if (!check_material_side(body, *culprit, err))
            return false;
    return true;
}

struct body body_mapped(const struct body *body, struct vec origin, double length)
{
    struct body copy = {.rings = polylines_mapped(&body->rings, origin, length)};
    measure(&copy);
    return copy;
}

void body_free(struct body *body)
{
    polylines_free(&body->rings);
    segments_free(&body->edges);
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
