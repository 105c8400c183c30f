#include "lib/pum/space/rim.h"

#include "lib/base/memory.h"

/* A ring is a circle if it has this many vertices, evenly spaced at one distance from their mean
 * to within this share of it. */
enum { LEAST_VERTICES = 90 };
static const double ROUND = 1e-3;

/* Nearer than this many radii to another edge or a crack, a rim leaves no room for its annulus. */
static const double LEAST_CLEARANCE = 0.9;

/* Beyond this many radii the distance to a neighbour no longer matters. */
static const double FAR = 2;

static struct rim circle_of(const struct polyline *ring)
{
    const double count = (double)ring->count;
    struct vec centre = {0, 0};
    for (size_t v = 0; v < ring->count; v++)
        centre = along(centre, ring->points[v], 1 / count);

    const double radius = distance(ring->points[0], centre), side = 2 * radius * sin(PI / count);
    bool round = ring->count >= LEAST_VERTICES;
    for (size_t v = 0; round && v < ring->count; v++)
        round = fabs(distance(ring->points[v], centre) - radius) <= ROUND * radius &&
                fabs(segment_length(polyline_edge(ring, v)) - side) <= ROUND * radius;
    return (struct rim){.centre = centre, .radius = round ? radius : 0};
}

/* The rim's own barriers are [begin, end). */
static double clearance_of(const struct domain *domain, const struct rim *rim, size_t begin,
                           size_t end)
{
    double nearest = (1 + FAR) * rim->radius;
    struct hits hits = {0};
    segments_near(&domain->barriers, box_around(rim->centre, nearest), &hits);
    for (size_t h = 0; h < hits.count; h++)
        if (hits.items[h] < begin || hits.items[h] >= end)
            nearest = lower(nearest,
                            segment_distance(domain->barriers.items[hits.items[h]], rim->centre));
    free(hits.items);
    return nearest - rim->radius;
}

static bool lies_on(const struct rim *rim, struct segment span)
{
    return distance(span.a, rim->centre) <= (1 + 2 * ROUND) * rim->radius;
}

/* The pressure of a group on the rim, or NAN if its tractions there are anything else. */
static double even_pressure(const struct actions *loads, const struct rim *rim,
                            enum load_group group)
{
    double pressure = 0, covered = 0;
    for (size_t t = 0; t < loads->traction_count; t++) {
        const struct traction *traction = &loads->tractions[t];
        if (traction->group != group || !lies_on(rim, traction->where))
            continue;

        const struct vec inward = left_of(segment_direction(traction->where));
        if (covered == 0)
            pressure = dot(traction->value, inward);
        if (distance(traction->value, scale(inward, pressure)) > ROUND * fabs(pressure))
            return NAN;
        covered += segment_length(traction->where);
    }
    const bool all_round = fabs(covered / (2 * PI * rim->radius) - 1) <= ROUND;
    return covered == 0 || all_round ? pressure : NAN;
}

/* Whether the rim bears more than a pressure all round, which it notes. */
static bool is_loaded(const struct actions *loads, struct rim *rim)
{
    bool loaded = false;
    for (size_t b = 0; b < loads->body_force_count; b++)
        loaded |= box_distance(loads->body_forces[b].where, rim->centre) < (1 + FAR) * rim->radius;
    for (enum load_group group = 0; group < GROUP_COUNT; group++) {
        rim->pressure[group] = even_pressure(loads, rim, group);
        loaded |= isnan(rim->pressure[group]) != 0;
    }
    for (size_t s = 0; s < loads->support_count; s++)
        loaded |= lies_on(rim, loads->supports[s].where);
    for (const struct pad *pad = loads->pads; pad != loads->pads + loads->pad_count; pad++)
        for (size_t t = 0; t < pad->count; t++)
            loaded |= lies_on(rim, pad->tractions[t].where);
    return loaded;
}

bool coarse_cells_suffice(const struct problem *problem)
{
    return !mode_traits(problem)->has_inertia && !(problem->material.strength > 0) &&
           problem->pum.refine == AUTOMATIC;
}

struct rim *rims_find(const struct scene *scene)
{
    const struct domain *domain = &scene->domain;
    struct rim *rims = allocate(rims_count(scene), sizeof *rims);
    size_t edge = domain->body.rings.items[0].count;
    for (size_t h = 0; h < rims_count(scene); h++) {
        const struct polyline *ring = &domain->body.rings.items[h + 1];
        struct rim *rim = &rims[h];
        *rim = circle_of(ring);
        if (rim->radius > 0 && coarse_cells_suffice(scene->problem) &&
            !is_loaded(&scene->loads, rim)) {
            rim->clearance = clearance_of(domain, rim, domain->first_barrier[edge],
                                          domain->first_barrier[edge + ring->count]);
            rim->enriched = rim->clearance >= LEAST_CLEARANCE * rim->radius;
        }
        edge += ring->count;
    }
    return rims;
}

/* A complex function, with its derivatives by z and by conj(z). */
struct rim_term {
    struct vec value, by_z, by_conjugate;
};

void rim_functions(const struct rim *rim, struct vec p, double value[RIM_TERMS],
                   double dx[RIM_TERMS], double dy[RIM_TERMS])
{
    const double per_length = 1 / rim->radius;
    const struct vec z = scale(sub(p, rim->centre), per_length), conjugate = {z.x, -z.y};
    const struct vec w = scale(conjugate, 1 / dot(z, z)); /* 1 / z */
    const struct vec w2 = from_frame(w, w), w3 = from_frame(w2, w), w4 = from_frame(w2, w2);
    const struct rim_term terms[] = {
        {w, scale(w2, -1), {0, 0}},
        {from_frame(conjugate, w2), scale(from_frame(conjugate, w3), -2), w2},
        {w3, scale(w4, -3), {0, 0}},
    };

    for (size_t k = 0; k < RIM_TERMS / 2; k++) {
        const struct vec by_x = scale(add(terms[k].by_z, terms[k].by_conjugate), per_length);
        const struct vec by_y =
            scale(left_of(sub(terms[k].by_z, terms[k].by_conjugate)), per_length);
        for (size_t part = 0; part < 2; part++) {
            value[2 * k + part] = component(terms[k].value, part);
            dx[2 * k + part] = component(by_x, part);
            dy[2 * k + part] = component(by_y, part);
        }
    }
}
