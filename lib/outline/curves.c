#include "lib/outline/curves.h"

#include "lib/base/memory.h"
#include "lib/geometry/body.h"

/* An arc whose circle is so large that it needs more sides is a mistake. */
enum { MAX_SIDES = 4 * CIRCLE_SIDES };

/* Corners that turn by less are straight. */
static const double LEAST_TURN = 1e-6;

struct polyline ring_of_circle(struct vec centre, double radius)
{
    struct polyline ring = {0};
    for (size_t k = 0; k < CIRCLE_SIDES; k++)
        polyline_add(&ring, along(centre, heading(2 * PI * (double)k / CIRCLE_SIDES), radius));
    return ring;
}

/* Adds the points strictly between the ends of an arc; a positive sweep is anticlockwise. */
static void add_arc(struct polyline *line, struct vec centre, struct vec from, double sweep,
                    double tolerance)
{
    const struct vec spoke = sub(from, centre);
    const double step = lower(2 * PI / CIRCLE_SIDES, sqrt(8 * tolerance / norm(spoke)));
    const size_t sides = (size_t)clamp(ceil(fabs(sweep) / step - 1e-3), 1, MAX_SIDES);
    for (size_t k = 1; k < sides; k++)
        polyline_add(line,
                     add(centre, from_frame(spoke, heading(sweep * (double)k / (double)sides))));
}

static struct vec vertex_before(const struct polyline *ring, size_t vertex)
{
    return ring->points[(vertex + ring->count - 1) % ring->count];
}

static struct vec vertex_after(const struct polyline *ring, size_t vertex)
{
    return polyline_edge(ring, vertex).b;
}

/* The ring with the corner nearest to p. */
static bool find_corner(struct polylines *rings, struct vec p, double tolerance,
                        struct polyline **ring, size_t *vertex, struct error *err)
{
    *ring = &rings->items[0];
    *vertex = 0;
    for (size_t r = 0; r < rings->count; r++)
        for (size_t v = 0; v < rings->items[r].count; v++)
            if (distance(rings->items[r].points[v], p) < distance((*ring)->points[*vertex], p)) {
                *ring = &rings->items[r];
                *vertex = v;
            }

    const struct vec nearest = (*ring)->points[*vertex];
    return distance(nearest, p) <= tolerance ||
           FAIL(err, "(%g, %g) is no corner of the outline or of a hole; the nearest is (%g, %g)",
                p.x, p.y, nearest.x, nearest.y);
}

/* Puts the points, which it frees, in the place of a vertex. */
static void replace_vertex(struct polyline *ring, size_t vertex, struct polyline points)
{
    struct polyline changed = {0};
    for (size_t v = 0; v < ring->count; v++) {
        for (size_t k = 0; v == vertex && k < points.count; k++)
            polyline_add(&changed, points.points[k]);
        if (v != vertex)
            polyline_add(&changed, ring->points[v]);
    }
    free(ring->points);
    free(points.points);
    *ring = changed;
}

/* The angle from a to b about the origin, going round in the sense of `turn`. */
static double sweep_between(struct vec a, struct vec b, double turn)
{
    const double angle = angle_from(a, b);
    return angle * turn > 0 ? angle : angle + copysign(2 * PI, turn);
}

bool rings_bend(struct polylines *rings, const struct vec corners[3], double tolerance,
                struct error *err)
{
    struct polyline *ring;
    size_t vertex;
    if (!find_corner(rings, corners[1], tolerance, &ring, &vertex, err))
        return false;
    const struct vec a = vertex_before(ring, vertex), b = ring->points[vertex],
                     c = vertex_after(ring, vertex);
    const bool forward =
        distance(a, corners[0]) <= tolerance && distance(c, corners[2]) <= tolerance;
    const bool backward =
        distance(a, corners[2]) <= tolerance && distance(c, corners[0]) <= tolerance;
    if (!forward && !backward)
        return FAIL(err,
                    "an arc takes three successive corners, but those beside (%g, %g) are (%g, %g) "
                    "and (%g, %g)",
                    b.x, b.y, a.x, a.y, c.x, c.y);
    const double turn = ring_turn(ring, vertex);
    if (fabs(sin(turn)) < LEAST_TURN)
        return FAIL(err, "the three corners of the arc lie on a straight line");

    const struct vec to_a = sub(a, b), to_c = sub(c, b);
    const struct vec across = sub(scale(to_a, dot(to_c, to_c)), scale(to_c, dot(to_a, to_a)));
    const struct vec centre = along(b, left_of(across), 1 / (2 * cross(to_a, to_c)));

    struct polyline arc = {0};
    add_arc(&arc, centre, a, sweep_between(sub(a, centre), sub(b, centre), turn), tolerance);
    polyline_add(&arc, b);
    add_arc(&arc, centre, b, sweep_between(sub(b, centre), sub(c, centre), turn), tolerance);
    replace_vertex(ring, vertex, arc);
    return true;
}

bool rings_fillet(struct polylines *rings, struct vec corner, double radius, double tolerance,
                  struct error *err)
{
    struct polyline *ring;
    size_t vertex;
    if (!find_corner(rings, corner, tolerance, &ring, &vertex, err))
        return false;
    const struct vec a = vertex_before(ring, vertex), b = ring->points[vertex],
                     c = vertex_after(ring, vertex);
    const double turn = ring_turn(ring, vertex);
    if (fabs(sin(turn)) < LEAST_TURN)
        return FAIL(err, "the edges at (%g, %g) make no corner to round", b.x, b.y);

    const double setback = radius * tan(fabs(turn) / 2),
                 room = lower(distance(a, b), distance(b, c));
    if (setback > room + tolerance)
        return FAIL(
            err,
            "the fillet is too large: the straight edges at (%g, %g) have room for a radius of %g",
            b.x, b.y, radius * room / setback);

    const struct vec in = unit(sub(b, a)), start = along(b, in, -setback);
    struct polyline arc = {0};
    if (setback < distance(a, b) - tolerance)
        polyline_add(&arc, start);
    add_arc(&arc, along(start, left_of(in), copysign(radius, turn)), start, turn, tolerance);
    if (setback < distance(b, c) - tolerance)
        polyline_add(&arc, along(b, unit(sub(c, b)), setback));
    replace_vertex(ring, vertex, arc);
    return true;
}
