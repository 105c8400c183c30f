/* Every force passes in at one grip and out at another, or at the supports. So
 *
 *     force = (sum of the grips' forces + their resultant, which the supports take) / 2
 *
 * A grip is a smooth run of loaded boundary, and its force is the resultant of its tractions: the
 * sideways parts of a pin's pressure never reach the machine. Where the tractions mostly cancel, as
 * round a bore under pressure, there is no such machine, and their magnitudes count.
 *
 * A mirror line that cuts a grip runs along the machine's axis, and the part that is drawn takes
 * half of the force. Any other mirror line is a support. */
#include "lib/model/machine.h"

#include "lib/base/memory.h"
#include "lib/base/sets.h"
#include "lib/base/sort.h"
#include "lib/geometry/mirror.h"
#include "lib/model/rigid.h"

/* A grip ends where the boundary or the traction turns by more. */
static const double SMOOTH = 40 * DEGREE;

/* Tractions cancel if their resultant is below this share of their magnitudes. */
static const double CANCELLED = 0.5;

/* A share of a size or a force that is round-off; and the angle within which spans are of one edge.
 */
static const double ROUND_OFF = 1e-10, ALONG_EACH_OTHER = 1e-3;

struct grip {
    struct vec resultant;
    double magnitude;
};

/* The net traction of the scaled loads, on spans that do not overlap. Owns its arrays. */
struct net_tractions {
    struct segments spans;
    struct vec *values;
};

static bool covers(const struct traction *traction, struct segment span, struct vec p,
                   double tolerance)
{
    return traction->group == GROUP_SCALED && segment_distance(traction->where, p) <= tolerance &&
           fabs(angle_from(segment_direction(traction->where), segment_direction(span))) <
               ALONG_EACH_OTHER;
}

/* Adds those stretches of one traction's span that no earlier traction covers. */
static void add_net_of(const struct scene *scene, size_t own, const struct hits *near,
                       struct net_tractions *net)
{
    const struct traction *tractions = scene->loads.tractions;
    const struct segment span = tractions[own].where;
    const double tolerance = ROUND_OFF * scene->domain.body.size;
    double *cuts = allocate(2 * near->count, sizeof *cuts);
    for (size_t h = 0; h < near->count; h++) {
        cuts[2 * h] = segment_nearest(span, tractions[near->items[h]].where.a);
        cuts[2 * h + 1] = segment_nearest(span, tractions[near->items[h]].where.b);
    }
    const size_t count = sort_distinct(cuts, 2 * near->count, 4 * tolerance / segment_length(span));

    for (size_t k = 0; k + 1 < count; k++) {
        const struct segment stretch = {segment_at(span, cuts[k]), segment_at(span, cuts[k + 1])};
        struct vec value = {0, 0};
        size_t first = own;
        for (size_t h = 0; h < near->count; h++)
            if (covers(&tractions[near->items[h]], span, segment_at(stretch, 0.5), tolerance)) {
                value = add(value, tractions[near->items[h]].value);
                first = least(first, near->items[h]);
            }
        if (first == own) {
            net->values = memory_room(net->values, net->spans.count, sizeof *net->values);
            net->values[net->spans.count] = value;
            APPEND(net->spans.items, net->spans.count, stretch);
        }
    }
    free(cuts);
}

static struct net_tractions net_tractions_of(const struct scene *scene)
{
    const struct actions *loads = &scene->loads;
    struct segments spans = {0};
    for (size_t t = 0; t < loads->traction_count; t++)
        APPEND(spans.items, spans.count, loads->tractions[t].where);
    segments_index(&spans);

    struct net_tractions net = {0};
    struct hits near = {0};
    for (size_t t = 0; t < spans.count; t++) {
        if (loads->tractions[t].group != GROUP_SCALED)
            continue;
        segments_near(&spans, box_grown(segment_box(spans.items[t]), scene->domain.body.tolerance),
                      &near);
        add_net_of(scene, t, &near, &net);
    }
    free(near.items);
    segments_free(&spans);
    segments_index(&net.spans);
    return net;
}

static bool is_smooth(struct vec before, struct vec after)
{
    return fabs(angle_from(before, after)) < SMOOTH;
}

/* The number of each span's grip; the caller frees the array. */
static size_t *find_grips(const struct net_tractions *net, double tolerance, size_t *count)
{
    const struct segments *spans = &net->spans;
    size_t *grip_of = sets_new(spans->count);
    struct hits hits = {0};
    for (size_t in = 0; in < spans->count; in++) {
        const struct segment span = spans->items[in];
        segments_near(spans, box_around(span.b, tolerance), &hits);
        for (const size_t *out = hits.items; out != hits.items + hits.count; out++)
            if (distance(span.b, spans->items[*out].a) <= tolerance &&
                is_smooth(segment_direction(span), segment_direction(spans->items[*out])) &&
                is_smooth(net->values[in], net->values[*out]))
                sets_join(grip_of, in, *out);
    }
    *count = sets_number(grip_of, spans->count);
    free(hits.items);
    return grip_of;
}

/* Whether a traction runs on smoothly into its image. */
static bool runs_into_image(const struct body *body, struct segment mirror, struct segment span,
                            struct vec value)
{
    const struct vec direction = segment_direction(span);
    const double gap =
        lower(fabs(mirror_depth(mirror, span.a)), fabs(mirror_depth(mirror, span.b)));
    return gap <= body->tolerance && norm(value) > 0 &&
           is_smooth(direction, scale(mirror_vector(mirror, direction), -1)) &&
           is_smooth(value, mirror_vector(mirror, value));
}

/* Takes the force across a mirror line out of the grips that it cuts, and then out of the total. */
static void join_images(const struct body *body, const struct net_tractions *net,
                        const size_t *grip_of, struct grip *grips, struct vec *resultant)
{
    for (size_t m = 0; m < body->mirror_count; m++) {
        const struct segment mirror = body->mirrors[m];
        for (size_t s = 0; s < net->spans.count; s++) {
            if (!runs_into_image(body, mirror, net->spans.items[s], net->values[s]))
                continue;
            struct vec *own = &grips[grip_of[s]].resultant;
            *own = blend(*own, mirror_vector(mirror, *own), 0.5);
            *resultant = blend(*resultant, mirror_vector(mirror, *resultant), 0.5);
        }
    }
}

/* Where the sides of the body forces' boxes lie along an axis, ascending. The caller frees them. */
static size_t find_sides(const struct actions *loads, size_t axis, double **sides)
{
    *sides = allocate(2 * loads->body_force_count, sizeof **sides);
    for (size_t b = 0; b < loads->body_force_count; b++) {
        (*sides)[2 * b] = component(loads->body_forces[b].where.low, axis);
        (*sides)[2 * b + 1] = component(loads->body_forces[b].where.high, axis);
    }
    return sort_distinct(*sides, 2 * loads->body_force_count, 0);
}

/* What the scaled body forces cancel of each other in a strip that no box has a side in. Its cells
 * lie between the heights. */
static double cancelled_in_strip(const struct scene *scene, double left, double right,
                                 const double *heights, size_t count)
{
    struct grip *cells = allocate(count, sizeof *cells);
    for (size_t b = 0; b < scene->loads.body_force_count; b++) {
        const struct body_force *force = &scene->loads.body_forces[b];
        if (force->group != GROUP_SCALED || force->where.low.x > left ||
            force->where.high.x < right)
            continue;
        for (size_t k = count_up_to(heights, count, force->where.low.y) - 1;
             heights[k] < force->where.high.y; k++) {
            cells[k].resultant = add(cells[k].resultant, force->value);
            cells[k].magnitude += norm(force->value);
        }
    }

    double cancelled = 0;
    for (size_t k = 0; k + 1 < count; k++) {
        const double lost = cells[k].magnitude - norm(cells[k].resultant);
        if (lost > ROUND_OFF * cells[k].magnitude)
            cancelled += lost * rigid_area_in(scene, (struct box){{left, heights[k]},
                                                                  {right, heights[k + 1]}});
    }
    free(cells);
    return cancelled;
}

static double cancelled_body_force(const struct scene *scene)
{
    double *xs, *ys, cancelled = 0;
    const size_t x_count = find_sides(&scene->loads, 0, &xs),
                 y_count = find_sides(&scene->loads, 1, &ys);
    for (size_t k = 0; k + 1 < x_count; k++)
        cancelled += cancelled_in_strip(scene, xs[k], xs[k + 1], ys, y_count);
    free(xs);
    free(ys);
    return cancelled;
}

/* The magnitude of the net scaled body force, summed over the body, and the resultant of all scaled
 * loads. */
static struct grip rest_of_loads(const struct scene *scene)
{
    struct grip rest = {.magnitude = -cancelled_body_force(scene)};
    for (size_t p = 0; p < scene->part_count; p++) {
        rest.magnitude += scene->parts[p].forces[GROUP_SCALED];
        rest.resultant = add(rest.resultant, scene->parts[p].resultant);
    }
    for (size_t t = 0; t < scene->loads.traction_count; t++) {
        const struct traction *traction = &scene->loads.tractions[t];
        if (traction->group == GROUP_SCALED)
            rest.magnitude -= segment_length(traction->where) * norm(traction->value);
    }
    return rest;
}

double machine_force(const struct scene *scene)
{
    const struct body *body = &scene->domain.body;
    struct net_tractions net = net_tractions_of(scene);
    size_t count;
    size_t *grip_of = find_grips(&net, body->tolerance, &count);
    struct grip *grips = allocate(count, sizeof *grips);
    for (size_t s = 0; s < net.spans.count; s++) {
        struct grip *grip = &grips[grip_of[s]];
        const double length = segment_length(net.spans.items[s]);
        grip->resultant = along(grip->resultant, net.values[s], length);
        grip->magnitude += length * norm(net.values[s]);
    }

    struct grip all = rest_of_loads(scene);
    join_images(body, &net, grip_of, grips, &all.resultant);
    for (size_t g = 0; g < count; g++) {
        const bool cancels = norm(grips[g].resultant) <= CANCELLED * grips[g].magnitude;
        all.magnitude += cancels ? grips[g].magnitude : norm(grips[g].resultant);
    }

    free(grips);
    free(grip_of);
    free(net.values);
    segments_free(&net.spans);
    return (all.magnitude + norm(all.resultant)) / 2;
}

static struct vec scaled_displacement(const struct load *load)
{
    return load->group == GROUP_SCALED ? load->value : vec(0, 0);
}

double machine_stroke(const struct problem *problem)
{
    double relative = 0, absolute = 0;
    for (const struct load *a = problem->loads; a != problem->loads + problem->load_count; a++) {
        if (!a->is_support)
            continue;
        absolute = higher(absolute, norm(scaled_displacement(a)));
        for (const struct load *b = problem->loads; b != a; b++)
            if (b->is_support)
                relative =
                    higher(relative, distance(scaled_displacement(a), scaled_displacement(b)));
    }
    return relative > 0 ? relative : absolute;
}
