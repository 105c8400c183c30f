/* Each part is taken as rigid, and each held point as a spring of the material's modulus. With the
 * rows r of what the supports prescribe, r . x = target, the motion x of the part follows from
 *
 *     (sum of r r^T) x = sum of r target + work of the loads / E
 *
 * The null space of that matrix is the free motions, and what the springs then carry estimates
 * the reactions. */
#include "lib/model/rigid.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* A share of the body's size that is round-off. */
static const double RESOLUTION = 1e-13;

/* A rigid motion is free if supports resist it by less than this share of the best held one. */
static const double UNHELD = 1e-9;

/* Supports strain a part if a rigid motion misses their displacements by more than this share. */
static const double MISFIT = 1e-7;

struct area_moments {
    double area, second;
    struct vec first;
};

/* Moments of a convex polygon about a point, by a fan of signed triangles. */
static struct area_moments moments_of(struct convex shape, struct vec about)
{
    struct area_moments m = {0};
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

double rigid_area_in(const struct scene *scene, struct box box)
{
    double area = 0;
    for (size_t k = 0; k < scene->slabs.count; k++)
        if (scene->part_of_region[scene->slabs.region[k]] != NONE)
            area += moments_of(trapezoid_clip(&scene->slabs.cells[k], box), box.low).area;
    return area;
}

void rigid_find_parts(struct scene *scene)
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
        const struct area_moments m =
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

/* Adds the work of a force on each motion of that basis. */
static void add_work(const struct part *part, struct vec at, struct vec force, double work[3])
{
    work[0] += force.x / sqrt(part->area);
    work[1] += force.y / sqrt(part->area);
    work[2] += cross(sub(at, part->centroid), force) / sqrt(part->polar);
}

struct held_point {
    double row[3], target;
    struct vec direction;
    enum load_group group;
    size_t load;
    bool is_pad;
};

/* All that acts on one part. */
struct mounting {
    size_t count;
    struct held_point *springs;
    double work[GROUP_COUNT][3], force[GROUP_COUNT]; /* the sum of the loads' magnitudes */
};

static void add_supports(const struct scene *scene, struct mounting *mountings)
{
    for (size_t s = 0; s < scene->loads.support_count; s++) {
        const struct support *support = &scene->loads.supports[s];
        const size_t part = scene_part_beside(scene, support->where);
        for (size_t k = 0; part != NONE && k < 2; k++)
            for (size_t end = 0; support->holds[k] && end < 2; end++) {
                const struct vec direction = support_direction(support, k);
                struct held_point spring = {{0},           dot(support->value, direction),
                                            direction,     support->group,
                                            support->load, false};
                add_work(&scene->parts[part], end ? support->where.b : support->where.a, direction,
                         spring.row);
                APPEND(mountings[part].springs, mountings[part].count, spring);
            }
    }
}

static void add_pads(const struct scene *scene, struct mounting *mountings)
{
    for (size_t p = 0; p < scene->loads.pad_count; p++) {
        const struct pad *pad = &scene->loads.pads[p];
        if (pad->part == NONE)
            continue;
        struct held_point spring = {{0}, pad->target, pad->direction, pad->group, pad->load, true};
        for (const struct traction *t = pad->tractions; t != pad->tractions + pad->count; t++)
            add_work(&scene->parts[pad->part], segment_at(t->where, 0.5),
                     scale(t->value, segment_length(t->where)), spring.row);
        APPEND(mountings[pad->part].springs, mountings[pad->part].count, spring);
    }
}

static void add_force(const struct scene *scene, struct mounting *mountings, size_t part,
                      enum load_group group, struct vec at, struct vec force)
{
    if (part == NONE)
        return;
    mountings[part].force[group] += norm(force);
    add_work(&scene->parts[part], at, force, mountings[part].work[group]);
}

static void add_loads(const struct scene *scene, struct mounting *mountings)
{
    const struct actions *loads = &scene->loads;
    for (size_t t = 0; t < loads->traction_count; t++) {
        const struct traction *traction = &loads->tractions[t];
        const struct segment span = traction->where;
        add_force(scene, mountings, scene_part_beside(scene, span), traction->group,
                  segment_at(span, 0.5), scale(traction->value, segment_length(span)));
    }
    for (size_t b = 0; b < loads->body_force_count; b++)
        for (size_t k = 0; k < scene->slabs.count; k++) {
            const struct body_force *force = &loads->body_forces[b];
            const struct trapezoid *cell = &scene->slabs.cells[k];
            const struct vec about = trapezoid_corner(cell, 0);
            const struct area_moments m = moments_of(trapezoid_clip(cell, force->where), about);
            if (m.area > 0)
                add_force(scene, mountings, scene->part_of_region[scene->slabs.region[k]],
                          force->group, along(about, m.first, 1 / m.area),
                          scale(force->value, m.area));
        }
}

/* The eigenvalues and eigenvectors of the springs' stiffness. */
struct modes {
    double values[3], vectors[9];
    bool held[3];
};

static struct modes modes_of(const struct mounting *mounting, bool with_pads)
{
    struct modes modes;
    double stiffness[9] = {0};
    for (size_t s = 0; s < mounting->count; s++) {
        const struct held_point *spring = &mounting->springs[s];
        for (size_t m = 0; (with_pads || !spring->is_pad) && m < 3; m++)
            dense_add(3, spring->row[m], spring->row, stiffness + 3 * m);
    }
    dense_eigen(3, stiffness, modes.values, modes.vectors);
    for (size_t m = 0; m < 3; m++)
        modes.held[m] =
            modes.values[m] > UNHELD * (modes.values[0] + modes.values[1] + modes.values[2]);
    return modes;
}

/* The free motions, and after them those of the unclamped ones that are orthogonal to these. */
static void find_motions(struct part *part, const struct mounting *mounting,
                         const struct modes *modes)
{
    const struct modes clamped = modes_of(mounting, false);
    double projector[9] = {0}, values[3], vectors[9];
    part->free_count = 0;
    for (size_t m = 0; m < 3; m++) {
        const double *free = modes->vectors + 3 * m, *loose = clamped.vectors + 3 * m;
        for (size_t k = 0; k < 3; k++) {
            dense_add(3, clamped.held[m] ? 0 : loose[k], loose, projector + 3 * k);
            dense_add(3, modes->held[m] ? 0 : -free[k], free, projector + 3 * k);
        }
        if (modes->held[m])
            continue;
        for (size_t g = 0; g < GROUP_COUNT; g++)
            part->work[g][part->free_count] = dense_dot(3, free, mounting->work[g]);
        part->free[part->free_count++] = rigid_motion(part, free);
    }

    dense_eigen(3, projector, values, vectors);
    part->unclamped_count = part->free_count;
    for (size_t m = 0; m < 3; m++)
        if (values[m] > 0.5)
            part->free[part->unclamped_count++] = rigid_motion(part, vectors + 3 * m);
}

/* Adds what the springs carry under one group, times a factor. Returns whether their targets alone
 * strain the part.
 */
static bool add_reactions(const struct mounting *mounting, const struct modes *modes,
                          enum load_group group, double factor, double young, struct vec *reactions)
{
    double pull[3] = {0}, placed[3] = {0}, pushed[3] = {0};
    for (size_t s = 0; s < mounting->count; s++)
        if (mounting->springs[s].group == group)
            dense_add(3, mounting->springs[s].target, mounting->springs[s].row, pull);
    for (size_t m = 0; m < 3; m++) {
        const double *mode = modes->vectors + 3 * m,
                     compliance = modes->held[m] ? 1 / modes->values[m] : 0;
        dense_add(3, compliance * dense_dot(3, mode, pull), mode, placed);
        dense_add(3, compliance * dense_dot(3, mode, mounting->work[group]), mode, pushed);
    }

    double misfit = 0, largest = 0;
    for (size_t s = 0; s < mounting->count; s++) {
        const struct held_point *spring = &mounting->springs[s];
        const double target = spring->group == group ? spring->target : 0;
        const double gap = target - dense_dot(3, spring->row, placed);
        reactions[spring->load] = along(reactions[spring->load], spring->direction,
                                        factor * (young * gap - dense_dot(3, spring->row, pushed)));
        misfit = higher(misfit, fabs(gap));
        largest = higher(largest, fabs(target));
    }
    return misfit > MISFIT * largest;
}

/* The caller frees them and their springs. */
static struct mounting *mount_parts(const struct scene *scene)
{
    struct mounting *mountings = allocate(scene->part_count, sizeof *mountings);
    add_supports(scene, mountings);
    add_pads(scene, mountings);
    add_loads(scene, mountings);
    return mountings;
}

void rigid_find_motions(struct scene *scene)
{
    struct mounting *mountings = mount_parts(scene);
    for (size_t p = 0; p < scene->part_count; p++) {
        const struct modes modes = modes_of(&mountings[p], true);
        find_motions(&scene->parts[p], &mountings[p], &modes);
        free(mountings[p].springs);
    }
    free(mountings);
}

void rigid_analyse(struct scene *scene, struct vec *reactions)
{
    struct mounting *mountings = mount_parts(scene);
    for (size_t p = 0; p < scene->part_count; p++) {
        struct part *part = &scene->parts[p];
        const struct mounting *mounting = &mountings[p];
        const struct modes modes = modes_of(mounting, true);
        find_motions(part, mounting, &modes);
        part->resultant =
            scale(vec(mounting->work[GROUP_SCALED][0], mounting->work[GROUP_SCALED][1]),
                  sqrt(part->area));
        for (enum load_group g = 0; g < GROUP_COUNT; g++) {
            part->forces[g] = mounting->force[g];
            part->strained[g] = add_reactions(mounting, &modes, g, group_factor(g, scene->pin_load),
                                              scene->problem->material.young, reactions) ||
                                mounting->force[g] > 0;
        }
        free(mounting->springs);
    }
    free(mountings);
}
