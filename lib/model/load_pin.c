/* A smooth pin in a round hole. On the half of the rim that it bears on, with the radius n,
 *
 *     pressure = 2 (F . n) / (pi R)
 *
 * The scene holds the side that each pin bears on; see scene_turn_pins. The width of the contact is
 * assumed, not solved. */
#include "lib/model/load_pin.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/geometry/tensor.h"
#include "lib/model/pad.h"

/* A polygon is round if it has so many sides, and its radii differ by less than this share. */
enum { LEAST_SIDES = 12 };
static const double OUT_OF_ROUND = 0.02;

static bool encloses(const struct polyline *ring, struct vec p)
{
    double angle = 0;
    for (size_t k = 0; k < ring->count; k++) {
        const struct segment edge = polyline_edge(ring, k);
        angle += angle_from(sub(edge.a, p), sub(edge.b, p));
    }
    return fabs(angle) > PI;
}

static struct vec centroid_of(const struct polyline *ring)
{
    const struct vec first = ring->points[0];
    struct vec moment = {0, 0};
    for (size_t k = 1; k + 1 < ring->count; k++) {
        const struct vec p = sub(ring->points[k], first), q = sub(ring->points[k + 1], first);
        moment = along(moment, add(p, q), cross(p, q) / 6);
    }
    return along(first, moment, 1 / polyline_area(ring));
}

static bool is_round(const struct polyline *ring, struct vec centre)
{
    double shortest = INFINITY, longest = 0;
    for (size_t k = 0; k < ring->count; k++) {
        shortest = lower(shortest, distance(ring->points[k], centre));
        longest = higher(longest, distance(ring->points[k], centre));
    }
    return ring->count >= LEAST_SIDES && shortest > (1 - OUT_OF_ROUND) * longest;
}

/* The angle, in turns, under which the pin sees the rim on the side of `bearing`, or all of it. */
static double turns_of_rim(const struct load *load, struct vec bearing)
{
    double angle = 0;
    for (size_t k = 0; k < load->path.count; k++) {
        const struct segment rim = load->path.parts[k].where;
        const struct vec a = sub(rim.a, load->points.a), b = sub(rim.b, load->points.a);
        angle += dot(add(a, b), bearing) >= 0 ? fabs(angle_from(a, b)) : 0;
    }
    return angle / (2 * PI);
}

bool pin_has_rim(const struct load *pin, struct vec bearing)
{
    const double needed = (norm(bearing) > 0 ? 0.5 : 1) / (pin->mirror == NONE ? 1 : 2);
    return turns_of_rim(pin, bearing) > needed - 1.0 / LEAST_SIDES;
}

bool problem_has_pins(const struct problem *problem)
{
    for (size_t k = 0; k < problem->load_count; k++)
        if (problem->loads[k].kind == &KIND_PIN)
            return true;
    return false;
}

static bool shares_hole(const struct load *pin, const struct load *other)
{
    return other->kind == &KIND_PIN && other->index == pin->index;
}

bool pin_is_held(const struct problem *problem, const struct load *pin)
{
    for (size_t k = 0; k < problem->load_count; k++)
        if (shares_hole(pin, &problem->loads[k]) && problem->loads[k].is_support)
            return true;
    return false;
}

struct vec pin_force(const struct problem *problem, const struct load *pin, double load,
                     const struct vec *reactions)
{
    struct vec force = {0, 0};
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *line = &problem->loads[k];
        if (shares_hole(pin, line) && !line->is_support)
            force = along(force, line->value, group_factor(line->group, load));
        else if (shares_hole(pin, line) && reactions)
            force = add(force, reactions[k]);
    }
    return force;
}

/* How much of a force a bearing cannot pass on by pushing along its middle. */
static double stray_part(struct vec bearing, struct vec force)
{
    return dot(bearing, force) > 0 ? fabs(cross(unit(bearing), force)) : norm(force);
}

bool pin_keeps_side(struct vec bearing, struct vec first, struct vec last)
{
    return higher(stray_part(bearing, first), stray_part(bearing, last)) <=
           sin(PIN_LEEWAY) * higher(norm(first), norm(last));
}

bool pins_check_given_forces(const struct problem *problem, double load, size_t *line,
                             struct error *err)
{
    for (const struct load *pin = problem->loads; pin != problem->loads + problem->load_count;
         pin++)
        if (pin->kind == &KIND_PIN &&
            !pin_keeps_side(pin_force(problem, pin, 1, NULL), pin_force(problem, pin, 0, NULL),
                            pin_force(problem, pin, load, NULL))) {
            *line = pin->line;
            return FAIL(err,
                        "this pin's constant force and its full force bear on different sides of "
                        "the hole, and PD and dynamics cannot turn a pin; drop constant=yes, or "
                        "put a force at each point of the rim that it touches");
        }
    return true;
}

void pins_warn_of_held(const struct problem *problem)
{
    for (const struct load *pin = problem->loads; pin != problem->loads + problem->load_count;
         pin++)
        if (pin->kind == &KIND_PIN && pin->is_support)
            report_warning(
                "the held pin on line %zu keeps to one side of its hole in this run, and "
                "pulls on it whenever its force turns away",
                pin->line);
}

static bool place(struct load *load, const struct problem *problem, struct error *err)
{
    const struct polylines *holes = &problem->holes;
    load->index = 0;
    while (load->index < holes->count && !encloses(&holes->items[load->index], load->points.a))
        load->index++;
    if (load->index == holes->count)
        return FAIL(err, "is in no hole; give the centre of a 'hole circle'");

    const struct polyline *hole = &holes->items[load->index];
    const struct vec centre = centroid_of(hole);
    if (!is_round(hole, centre))
        return FAIL(err, "is in hole %zu, which is not round", load->index);
    load->points = (struct segment){centre, centre};
    load->path = boundary_of_hole(&problem->body, hole);
    if (!pad_place_on_mirror(load, problem, mirror_at(&problem->body, centre), err))
        return false;

    return pin_has_rim(load, load->is_support ? vec(0, 0) : load->value) ||
           FAIL(
               err,
               "has too little of the rim to bear on, as hole %zu cuts the outline or another hole",
               load->index);
}

static struct vec radius_at(const struct load *load, const struct scene *scene, struct segment span)
{
    return unit(sub(segment_at(span, 0.5), scene_point(scene, load->points.a)));
}

static void spread(const struct load *load, const struct scene *scene, const struct segments *spans,
                   struct vec force, struct vec *tractions)
{
    struct tensor sum = {0};
    for (size_t k = 0; k < spans->count; k++) {
        const struct vec radius = radius_at(load, scene, spans->items[k]);
        const double length = segment_length(spans->items[k]);
        if (load->mirror == NONE) {
            sum = tensor_with(sum, radius, length);
        } else { /* the image's half cancels the force across the line */
            sum = tensor_with(sum, radius, length / 2);
            sum = tensor_with(sum, mirror_vector(scene->domain.body.mirrors[load->mirror], radius),
                              length / 2);
        }
    }

    const struct vec peak = tensor_solve(sum, force);
    for (size_t k = 0; k < spans->count; k++) {
        const struct vec radius = radius_at(load, scene, spans->items[k]);
        tractions[k] = scale(radius, dot(peak, radius));
    }
}

static void lay(const struct load *load, struct scene *scene)
{
    const struct vec bearing = scene->bearings[scene_load_index(scene, load)];
    struct segments spans = scene_spans(scene, &load->path);
    size_t kept = 0;
    for (size_t k = 0; k < spans.count; k++)
        if (dot(radius_at(load, scene, spans.items[k]), bearing) >= 0)
            spans.items[kept++] = spans.items[k];
    spans.count = kept;
    pad_lay(load, scene, &spans, spread);
    segments_free(&spans);
}

const struct load_kind KIND_PIN = {place, lay};
