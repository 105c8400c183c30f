#include "lib/model/scene.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* Shares of the body's size: round-off, and a step into the material that clears it. */
static const double RESOLUTION = 1e-13, STEP_IN = 1e-9;

/* A rigid motion is free if supports resist it by less than this share of the best held one. */
static const double UNHELD = 1e-9;

/* Loads balance if their resultant is below this share of their magnitudes: typing's round-off. */
static const double IMBALANCE = 1e-4;

static size_t spans_of(const struct scene *scene, struct segment typed, struct segment **spans)
{
    return domain_spans(&scene->domain,
                        (struct segment){scene_point(scene, typed.a), scene_point(scene, typed.b)},
                        spans);
}

static void map_loads(struct scene *scene, const struct loads *given)
{
    struct loads *loads = &scene->loads;
    struct segment *spans;
    for (size_t i = 0; i < given->support_count; i++) {
        const struct support *s = &given->supports[i];
        for (size_t k = 0, count = spans_of(scene, s->where, &spans); k < count; k++)
            APPEND(loads->supports, loads->support_count,
                   (struct support){spans[k], {s->holds[0], s->holds[1]}, s->value, i});
        free(spans);
    }
    for (size_t i = 0; i < given->traction_count; i++) {
        const struct traction *t = &given->tractions[i];
        const size_t count = spans_of(scene, t->where, &spans);
        double covered = 0; /* differs from the typed length where an end snaps to a corner */
        for (size_t k = 0; k < count; k++)
            covered += segment_length(spans[k]);
        for (size_t k = 0; k < count; k++)
            APPEND(loads->tractions, loads->traction_count,
                   (struct traction){spans[k], scale(t->value, segment_length(t->where) / covered),
                                     i});
        free(spans);
    }
    for (size_t i = 0; i < given->body_force_count; i++) {
        const struct body_force *b = &given->body_forces[i];
        APPEND(loads->body_forces, loads->body_force_count,
               (struct body_force){
                   {scene_point(scene, b->where.low), scene_point(scene, b->where.high)},
                   scale(b->value, square(scene->length)),
                   i});
    }
}

struct moments {
    double area, second;
    struct vec first;
};

/* Moments of a convex polygon about a point, by a fan of signed triangles. */
static struct moments moments_of(struct convex shape, struct vec about)
{
    struct moments m = {0};
    for (size_t k = 0; k < shape.count; k++) {
        const struct vec p = sub(shape.points[k], about),
                         q = sub(shape.points[(k + 1) % shape.count], about);
        const double area = cross(p, q) / 2;
        m.area += area;
        m.first = along(m.first, add(p, q), area / 3);
        m.second += area * (dot(p, p) + dot(p, q) + dot(q, q)) / 6;
    }
    return m;
}

static void find_parts(struct scene *scene)
{
    const struct body *body = &scene->domain.body;
    const struct box all = box_grown(body->box, body->size / 8);
    const struct slabs *slabs = &scene->slabs;
    slabs_build(&scene->slabs, &scene->domain.barriers, all, RESOLUTION * body->size);
    struct vec *samples = slabs_samples(slabs);
    scene->part_of_region = allocate(slabs->region_count, sizeof(size_t));
    scene->parts = allocate(slabs->region_count, sizeof(struct part));
    for (size_t r = 0; r < slabs->region_count; r++)
        scene->part_of_region[r] = body_contains(body, samples[r]) ? scene->part_count++ : NONE;
    for (size_t k = 0; k < slabs->count; k++) {
        if (scene->part_of_region[slabs->region[k]] == NONE)
            continue;
        struct part *part = &scene->parts[scene->part_of_region[slabs->region[k]]];
        const struct moments m =
            moments_of(trapezoid_clip(&slabs->cells[k], all), samples[slabs->region[k]]);
        part->area += m.area;
        part->centroid = add(part->centroid, m.first);
        part->polar += m.second;
    }
    for (size_t r = 0; r < slabs->region_count; r++) {
        if (scene->part_of_region[r] == NONE)
            continue;
        struct part *part = &scene->parts[scene->part_of_region[r]];
        const struct vec offset = scale(part->centroid, 1 / part->area);
        part->centroid = add(samples[r], offset);
        part->polar -= part->area * dot(offset, offset);
    }
    free(samples);
}

/* The rigid motion with these coordinates in an orthonormal basis of the part's three. */
static struct motion rigid_motion(const struct part *part, const double amounts[3])
{
    return (struct motion){part->centroid, scale(vec(amounts[0], amounts[1]), 1 / sqrt(part->area)),
                           amounts[2] / sqrt(part->polar)};
}

static void find_free_motions(struct scene *scene, size_t index)
{
    static const double axes[3][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    struct part *part = &scene->parts[index];
    double gram[9] = {0}, values[3], vectors[9];
    for (size_t s = 0; s < scene->loads.support_count; s++) {
        const struct support *support = &scene->loads.supports[s];
        if (scene_part_beside(scene, support->where) != index)
            continue;
        for (size_t k = 0; k < 4; k++) { /* both components at both ends */
            double held[3];
            for (size_t m = 0; m < 3; m++)
                held[m] = component(motion_at(rigid_motion(part, axes[m]),
                                              k / 2 ? support->where.a : support->where.b),
                                    k % 2);
            for (size_t m = 0; support->holds[k % 2] && m < 3; m++)
                dense_add(3, held[m], held, gram + 3 * m);
        }
    }
    dense_eigen(3, gram, values, vectors);
    for (size_t m = 0; m < 3; m++)
        if (values[m] <= UNHELD * (values[0] + values[1] + values[2]))
            part->free[part->free_count++] = rigid_motion(part, vectors + 3 * m);
}

static void add_force(struct scene *scene, size_t index, struct vec at, struct vec force)
{
    if (index == NONE)
        return;
    struct part *part = &scene->parts[index];
    part->force += norm(force);
    for (size_t m = 0; m < part->free_count; m++)
        part->work[m] += dot(motion_at(part->free[m], at), force);
}

static void sum_loads(struct scene *scene)
{
    const struct loads *loads = &scene->loads;
    for (size_t t = 0; t < loads->traction_count; t++) {
        const struct segment span = loads->tractions[t].where;
        add_force(scene, scene_part_beside(scene, span), segment_at(span, 0.5),
                  scale(loads->tractions[t].value, segment_length(span)));
    }
    for (size_t b = 0; b < loads->body_force_count; b++)
        for (size_t k = 0; k < scene->slabs.count; k++) {
            const struct trapezoid *cell = &scene->slabs.cells[k];
            const struct vec about = trapezoid_corner(cell, 0);
            const struct moments m =
                moments_of(trapezoid_clip(cell, loads->body_forces[b].where), about);
            if (m.area > 0)
                add_force(scene, scene->part_of_region[scene->slabs.region[k]],
                          along(about, m.first, 1 / m.area),
                          scale(loads->body_forces[b].value, m.area));
        }
}

void scene_build(struct scene *scene, const struct problem *problem, const struct polylines *cracks,
                 struct vec origin, double length)
{
    *scene = (struct scene){.problem = problem, .origin = origin, .length = length};
    domain_build(&scene->domain, &problem->body, cracks, origin, length);
    map_loads(scene, &problem->loads);
    find_parts(scene);
    for (size_t p = 0; p < scene->part_count; p++)
        find_free_motions(scene, p);
    sum_loads(scene);
}

void scene_free(struct scene *scene)
{
    domain_free(&scene->domain);
    loads_free(&scene->loads);
    slabs_free(&scene->slabs);
    free(scene->part_of_region);
    free(scene->parts);
    *scene = (struct scene){0};
}

size_t scene_part_at(const struct scene *scene, struct vec p)
{
    return scene->part_of_region[slabs_region_at(&scene->slabs, p)];
}

size_t scene_part_beside(const struct scene *scene, struct segment span)
{
    return scene_part_at(scene, along(segment_at(span, 0.5), left_of(segment_direction(span)),
                                      STEP_IN * scene->domain.body.size));
}

bool scene_check_balance(const struct scene *scene, struct error *err)
{
    for (size_t p = 0; p < scene->part_count; p++) {
        const struct part *part = &scene->parts[p];
        const double excess =
            sqrt(part->area * dense_dot(part->free_count, part->work, part->work));
        const struct vec centre = scene_to_world(scene, part->centroid);
        if (excess > IMBALANCE * part->force)
            return FAIL(err,
                        "the loads on %s around (%g, %g) do not balance (force or moment, by "
                        "%.3g%% of their total), "
                        "and no support holds it; balance them or add a fix",
                        scene->part_count > 1 ? "the piece" : "the body", centre.x, centre.y,
                        100 * excess / part->force);
    }
    return true;
}
