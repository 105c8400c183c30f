/* The loads of a case taken together. */
#include "lib/model/problem.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/model/load_pin.h"

/* Directions that differ by less are one, but for the digits typed. */
static const double PARALLEL = 1e-4;

/* A one-way support pushes at least this steeply into the edge: the sine of the angle. */
static const double LEAST_STEEPNESS = 0.1;

struct vec load_inward(const struct load *load)
{
    struct vec sum = {0, 0};
    for (size_t k = 0; k < load->path.count; k++)
        sum = add(sum, left_of(sub(load->path.parts[k].where.b, load->path.parts[k].where.a)));
    return norm(sum) > load->path.length / 2 ? unit(sum) : vec(0, 0);
}

/* Of the axes that a one-way support holds, it pushes along the one nearest to the normal. */
static bool find_push(struct load *load, struct error *err)
{
    const struct vec inward = load_inward(load);
    const struct vec held = {load->holds[0] ? inward.x : 0, load->holds[1] ? inward.y : 0};
    const struct vec steepest = fabs(held.x) > fabs(held.y) ? vec(held.x, 0) : vec(0, held.y);
    if (norm(steepest) < LEAST_STEEPNESS)
        return FAIL(err, "has oneway=yes, but no side to push from; it must prescribe the "
                         "displacement across its edge");
    load->push = unit(steepest);
    return true;
}

bool problem_add_load(struct problem *problem, struct load load, struct error *err)
{
    load.mirror = NONE;
    const bool placed = !load.kind->place || load.kind->place(&load, problem, err);
    const bool ok = placed && (!load.oneway || find_push(&load, err));
    APPEND(problem->loads, problem->load_count, load);
    return ok;
}

bool load_ends_on_mirror(const struct problem *problem, const struct load *load)
{
    return mirror_intact_at(&problem->body, &problem->cracks, load->points.a) != NONE ||
           mirror_intact_at(&problem->body, &problem->cracks, load->points.b) != NONE;
}

static bool at_mouth(const struct problem *problem, struct vec p)
{
    for (size_t c = 0; c < problem->cracks.count; c++)
        for (size_t end = 0; end < 2; end++)
            if (distance(polyline_from_end(&problem->cracks.items[c], end, 0), p) <=
                problem->body.tolerance)
                return true;
    return false;
}

/* Whether an end or the middle of one clamp lies on another. A crack's mouth is two points. */
static bool reaches(const struct problem *problem, const struct load *from, const struct load *to)
{
    const double tolerance = problem->body.tolerance;
    const struct vec ends[2] = {from->points.a, from->points.b};
    for (size_t k = 0; k < 2; k++)
        if (boundary_distance(&to->path, ends[k]) <= tolerance && !at_mouth(problem, ends[k]))
            return true;
    const struct segment middle = from->path.parts[from->path.count / 2].where;
    return boundary_distance(&to->path, segment_at(middle, 0.5)) <= tolerance;
}

static bool share_a_point(const struct problem *problem, const struct load *a, const struct load *b)
{
    if (load_clamps(a) && load_clamps(b))
        return reaches(problem, a, b) || reaches(problem, b, a);
    if (!load_clamps(b))
        return !load_clamps(a) && distance(a->points.a, b->points.a) <= problem->body.tolerance;

    for (size_t k = 0; k < a->path.count; k++)
        if (boundary_distance(&b->path, segment_at(a->path.parts[k].where, 0.5)) <=
            problem->body.tolerance)
            return true;
    return false;
}

static bool prescribe_alike(const struct load *a, const struct load *b, size_t axis)
{
    const double value = component(a->value, axis);
    return value == component(b->value, axis) && (value == 0 || a->group == b->group);
}

/* A pad gives up a component that another support already holds there. */
static bool reconcile(const struct problem *problem, struct load *load, const struct load *other,
                      struct error *err)
{
    if (load == other || !other->is_support || !share_a_point(problem, load, other))
        return true;
    for (size_t axis = 0; axis < 2; axis++) {
        if (!load->holds[axis] || !other->holds[axis])
            continue;
        const bool other_may_lift = component(other->push, axis) != 0 && !load->oneway;
        if (!prescribe_alike(load, other, axis))
            return FAIL(err,
                        "this support conflicts with the one on line %zu: they prescribe different "
                        "displacements for the same point",
                        other->line);
        load->holds[axis] = load_clamps(load) || other_may_lift;
    }
    return true;
}

/* Where a clamp ends on a mirror, it must not move the body off it. */
static bool check_against_mirrors(const struct problem *problem, const struct load *load,
                                  struct error *err)
{
    const struct vec ends[2] = {load->points.a, load->points.b};
    for (size_t k = 0; k < 2; k++) {
        const size_t mirror = mirror_intact_at(&problem->body, &problem->cracks, ends[k]);
        if (mirror == NONE)
            continue;
        const struct vec normal = left_of(segment_direction(problem->body.mirrors[mirror]));
        const bool can_slide = (!load->holds[0] && fabs(normal.x) > PARALLEL) ||
                               (!load->holds[1] && fabs(normal.y) > PARALLEL);
        if (!can_slide && fabs(dot(load->value, normal)) > PARALLEL * norm(load->value))
            return FAIL(err, "this fix moves (%g, %g) off the mirror line", ends[k].x, ends[k].y);
    }
    return true;
}

/* Whether the symmetry lines as typed, or the cracks, cover a point of a mirror. */
static bool is_declared(const struct problem *problem, struct vec p)
{
    for (size_t k = 0; k < problem->load_count; k++)
        if (problem->loads[k].kind == &KIND_SYMMETRY &&
            segment_distance(problem->loads[k].points, p) <= 2 * problem->body.tolerance)
            return true;
    return mirror_intact_at(&problem->body, &problem->cracks, p) == NONE;
}

/* A mirror holds its whole line. One that is typed short may be meant to leave a crack. */
static bool check_mirror_covered(const struct problem *problem, const struct load *load,
                                 struct error *err)
{
    enum { STATIONS = 256 };
    const struct body *body = &problem->body;
    for (size_t e = 0; e < body->edges.count; e++) {
        const struct segment edge = body->edges.items[e];
        for (size_t k = 0; mirror_along(body, edge) == load->mirror && k < STATIONS; k++) {
            const struct vec p = segment_at(edge, ((double)k + 0.5) / STATIONS);
            if (!is_declared(problem, p))
                return FAIL(err,
                            "the outline goes on along this mirror line, through (%g, %g); extend "
                            "the line over it, or put a crack there",
                            p.x, p.y);
        }
    }
    return true;
}

bool problem_check_loads(struct problem *problem, size_t *line, struct error *err)
{
    for (size_t k = 0; k < problem->load_count; k++) {
        struct load *load = &problem->loads[k];
        *line = load->line;
        if (load->kind == &KIND_SYMMETRY && !check_mirror_covered(problem, load, err))
            return false;
        if (load_clamps(load) && !check_against_mirrors(problem, load, err))
            return false;
        for (size_t other = 0; load->is_support && other < problem->load_count; other++) {
            const bool prevails =
                other < k || (load_clamps(&problem->loads[other]) && !load_clamps(load));
            if (prevails && !reconcile(problem, load, &problem->loads[other], err))
                return false;
        }
    }

    if (mode_traits(problem)->has_inertia && !pins_check_given_forces(problem, 1, line, err))
        return false;

    *line = 0;
    return problem_has_group(problem, GROUP_SCALED) || problem_has_group(problem, GROUP_CONSTANT) ||
           FAIL(err, "nothing loads the body; add a traction, force, pressure, pin, body force or "
                     "a fix with a displacement");
}
