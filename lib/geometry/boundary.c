#include "lib/geometry/boundary.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"

/* A point on a curve may be this many tolerances off its polygon, which takes up one itself. */
static const double ON_CURVE = 4;

/* A polygon that turns by no more at a vertex stands for a curve: one of twelve sides still does.
 */
static const double CURVE_TURN = 30.5 * DEGREE;

/* A point of the boundary, by its ring and its distance along it. */
struct ring_place {
    const struct polyline *ring;
    size_t first_edge; /* the ring's, among the body's */
    double arc, perimeter;
};

static bool find_place(const struct body *body, struct vec p, struct ring_place *place)
{
    const struct nearest nearest = segments_nearest(&body->edges, p);
    *place = (struct ring_place){.ring = body->rings.items};
    while (nearest.index >= place->first_edge + place->ring->count)
        place->first_edge += place->ring++->count;

    for (size_t k = 0; k < place->ring->count; k++) {
        const struct segment edge = polyline_edge(place->ring, k);
        if (place->first_edge + k == nearest.index)
            place->arc = place->perimeter + distance(edge.a, nearest.point);
        place->perimeter += segment_length(edge);
    }
    return nearest.distance <= ON_CURVE * body->tolerance;
}

static void add_part(struct boundary_path *path, size_t edge, struct segment where)
{
    APPEND(path->parts, path->count, (struct edge_part){edge, where});
    path->length += segment_length(where);
}

/* Follows a ring for a length, passing over mirrors. */
static void walk(const struct body *body, struct ring_place from, double length,
                 struct boundary_path *path)
{
    double start = -fmod(from.arc + from.perimeter, from.perimeter); /* of the present edge */
    for (size_t k = 0; start < length; k = (k + 1) % from.ring->count) {
        const struct segment edge = polyline_edge(from.ring, k);
        const struct vec ahead = segment_direction(edge);
        const double snap = lower(body->tolerance, length / 16);
        const struct segment part = {
            segment_land(edge, along(edge.a, ahead, -start), snap),
            segment_land(edge, along(edge.a, ahead, length - start), snap)};
        if (!same_point(part.a, part.b) && mirror_along(body, edge) == NONE)
            add_part(path, from.first_edge + k, part);
        start += segment_length(edge);
    }
}

static bool follow_straight(const struct body *body, struct segment typed,
                            struct boundary_path *path)
{
    const double tolerance = body->tolerance;
    struct hits hits = {0};
    segments_near(&body->edges, box_grown(segment_box(typed), tolerance), &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const struct segment edge = body->edges.items[hits.items[h]];
        const bool forward = dot(sub(edge.b, edge.a), sub(typed.b, typed.a)) > 0;
        const struct segment part = {segment_land(edge, forward ? typed.a : typed.b, tolerance),
                                     segment_land(edge, forward ? typed.b : typed.a, tolerance)};
        if (!same_point(part.a, part.b) && segment_distance(typed, part.a) <= 2 * tolerance &&
            segment_distance(typed, part.b) <= 2 * tolerance)
            add_part(path, hits.items[h], part);
    }
    free(hits.items);
    return path->count && path->length >= segment_length(typed) - 4 * tolerance;
}

static bool is_smooth(const struct boundary_path *path)
{
    for (size_t k = 1; k < path->count; k++) {
        const struct segment in = path->parts[k - 1].where, out = path->parts[k].where;
        if (!same_point(in.b, out.a) ||
            fabs(angle_from(segment_direction(in), segment_direction(out))) > CURVE_TURN)
            return false;
    }
    return path->count > 0;
}

static bool fail_off_boundary(const struct body *body, struct vec p, struct error *err)
{
    const struct segment edge = body->edges.items[segments_nearest(&body->edges, p).index];
    return FAIL(err, "is not on the outline; the nearest edge runs from (%g, %g) to (%g, %g)",
                edge.a.x, edge.a.y, edge.b.x, edge.b.y);
}

static bool fail_on_mirror(struct error *err)
{
    return FAIL(
        err,
        "lies on a mirror line, which is inside the whole body; only 'pressure crack=' acts there");
}

bool boundary_between(const struct body *body, struct segment typed, struct boundary_path *path,
                      struct error *err)
{
    *path = (struct boundary_path){0};
    if (segment_length(typed) <= 2 * body->tolerance)
        return FAIL(err, "has no length; give two distinct points, or one alone for a fix or a "
                         "force at a point");
    if (follow_straight(body, typed, path))
        return mirror_along(body, path->parts[0].where) == NONE || fail_on_mirror(err);

    struct ring_place a, b;
    if (!find_place(body, typed.a, &a) || !find_place(body, typed.b, &b) || a.ring != b.ring)
        return fail_off_boundary(body, segment_at(typed, 0.5), err);
    const double forward = fmod(b.arc - a.arc + a.perimeter, a.perimeter),
                 backward = a.perimeter - forward;
    *path = (struct boundary_path){.parts = path->parts, .curved = true};
    walk(body, forward < backward ? a : b, lower(forward, backward), path);

    const double slack = 2 * ON_CURVE * body->tolerance;
    if (!is_smooth(path) || path->length < lower(forward, backward) - slack)
        return fail_off_boundary(body, segment_at(typed, 0.5), err);
    return fabs(forward - backward) > slack ||
           FAIL(err, "is as long either way round; give it as two halves");
}

bool boundary_around(const struct body *body, struct vec typed, double width,
                     struct boundary_path *path, struct error *err)
{
    struct ring_place place;
    *path = (struct boundary_path){0};
    if (!find_place(body, typed, &place))
        return fail_off_boundary(body, typed, err);
    if (width > place.perimeter / 2 || width < 4 * body->tolerance)
        return FAIL(err, "needs a width from %g to %g", 4 * body->tolerance, place.perimeter / 2);

    place.arc -= width / 2;
    walk(body, place, width, path);
    return boundary_distance(path, typed) <= ON_CURVE * body->tolerance || fail_on_mirror(err);
}

struct boundary_path boundary_of_hole(const struct body *body, const struct polyline *hole)
{
    struct segments rim = {0};
    struct box box = box_empty();
    for (size_t k = 0; k < hole->count; k++) {
        APPEND(rim.items, rim.count, polyline_edge(hole, k));
        box = box_with(box, hole->points[k]);
    }
    segments_index(&rim);

    struct boundary_path path = {.curved = true};
    struct hits hits = {0};
    segments_near(&body->edges, box_grown(box, body->tolerance), &hits);
    for (size_t h = 0; h < hits.count; h++) {
        const struct segment edge = body->edges.items[hits.items[h]];
        bool on_rim = mirror_along(body, edge) == NONE;
        for (size_t k = 0; k <= 2; k++)
            on_rim &= segments_within(&rim, segment_at(edge, (double)k / 2), body->tolerance);
        if (on_rim)
            add_part(&path, hits.items[h], edge);
    }
    free(hits.items);
    segments_free(&rim);
    return path;
}

double boundary_distance(const struct boundary_path *path, struct vec p)
{
    double nearest = INFINITY;
    for (size_t k = 0; k < path->count; k++)
        nearest = lower(nearest, segment_distance(path->parts[k].where, p));
    return nearest;
}
