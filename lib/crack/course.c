#include "lib/crack/course.h"

#include "lib/base/memory.h"
#include "lib/crack/obstacle.h"

/* A share of the coordinates that is well above their round-off. */
static const double ROUND_OFF = 1e-12;

/* A ligament lies ahead of a tip within this angle. */
static const double AHEAD = 60 * DEGREE;

/* A ligament goes to a crack's end, unless that is this many times as far as its flank. */
static const double END_PREFERRED = 2;

/* The given path that a tip is on, and the tip's arc length along it; NULL if there is none. */
static const struct polyline *route_of(const struct problem *problem, const struct tip *tip,
                                       double *arc)
{
    const struct polylines *routes = &problem->growth.routes;
    for (size_t r = 0; r < routes->count; r++)
        if (polyline_distance(&routes->items[r], tip->point, arc) <= problem->body.tolerance)
            return &routes->items[r];
    return NULL;
}

bool tip_is_free(const struct problem *problem, const struct tip *tip)
{
    return problem->growth.path == PATH_FREE && !tip->on_mirror && !route_of(problem, tip, NULL);
}

/* Adds the vertices of a path that lie ahead of the tip, whichever way the path was drawn. */
static void add_route(struct polyline *line, const struct polyline *route, double arc,
                      const struct tip *tip, double tolerance)
{
    const struct vec tangent =
        sub(polyline_at(route, arc + tolerance), polyline_at(route, arc - tolerance));
    const size_t start = dot(tangent, tip->ahead) >= 0 ? 0 : 1;
    const double passed = start ? polyline_length(route) - arc : arc;

    double reached = 0;
    for (size_t k = 1; k < route->count; k++) {
        const struct vec vertex = polyline_from_end(route, start, k);
        reached += distance(polyline_from_end(route, start, k - 1), vertex);
        if (reached > passed + tolerance)
            polyline_add(line, vertex);
    }
}

/* The parameter at which a step from inside the stop box has left it; infinite if it does not. */
static double stop_ahead(const struct problem *problem, struct segment step)
{
    const struct box box =
        box_grown(problem->stop, ROUND_OFF * (problem->body.size + norm(step.a)));
    struct segment inside = step;
    if (!problem->has_stop || box_holds(box, step.b))
        return INFINITY;
    return segment_clip(&inside, box) ? distance(step.a, inside.b) / segment_length(step) : 0;
}

struct course course_ahead(const struct problem *problem, const struct polylines *cracks,
                           const struct tip *tip, struct vec direction)
{
    const struct body *body = &problem->body;
    struct course course = {.end = COURSE_PATH_END};
    double arc;
    const struct polyline *route = route_of(problem, tip, &arc);
    polyline_add(&course.line, tip->point);
    if (route)
        add_route(&course.line, route, arc, tip, body->tolerance);
    else
        polyline_add(&course.line, along(tip->point, direction, 2 * body->size));

    for (size_t k = 0; k + 1 < course.line.count; k++) {
        const struct segment step = polyline_edge(&course.line, k);
        const double obstacle = obstacle_ahead(cracks, body, step),
                     stop = stop_ahead(problem, step);
        if (lower(obstacle, stop) <= 1) {
            course.end = stop < obstacle ? COURSE_STOP_BOX : COURSE_OBSTACLE;
            course.line.count = k + 1;
            polyline_add(&course.line, segment_at(step, lower(obstacle, stop)));
        }
    }
    course.length = polyline_length(&course.line);
    return course;
}

struct nearest ligament_to_point(struct vec p, const struct tip *tip, struct vec direction)
{
    const bool ahead =
        !same_point(p, tip->point) && fabs(angle_from(direction, sub(p, tip->point))) < AHEAD;
    return (struct nearest){NONE, p, ahead ? distance(tip->point, p) : HUGE_VAL};
}

struct nearest ligament_to_crack(const struct polyline *crack, const struct tip *tip,
                                 struct vec direction)
{
    double arc;
    const double gap = polyline_distance(crack, tip->point, &arc);
    for (size_t end = 0; end < 2; end++) {
        const struct nearest to_end =
            ligament_to_point(polyline_from_end(crack, end, 0), tip, direction);
        if (to_end.distance <= END_PREFERRED * gap)
            return to_end;
    }
    return ligament_to_point(polyline_at(crack, arc), tip, direction);
}

void course_redirect(struct course *course, struct vec target)
{
    course->line.count = 1;
    polyline_add(&course->line, target);
    course->length = polyline_length(&course->line);
    course->end = COURSE_OBSTACLE;
}
