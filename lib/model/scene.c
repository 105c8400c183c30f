#include "lib/model/scene.h"

#include "lib/base/memory.h"
#include "lib/geometry/mirror.h"
#include "lib/linalg/dense.h"

/* A share of the body's size: a step into the material that clears round-off. */
static const double STEP_IN = 1e-9;

struct segments scene_spans(const struct scene *scene, const struct boundary_path *path)
{
    struct segments spans = {0};
    for (size_t k = 0; k < path->count; k++) {
        const struct segment where = path->parts[k].where;
        const struct edge_part mapped = {
            path->parts[k].edge, {scene_point(scene, where.a), scene_point(scene, where.b)}};
        domain_add_spans(&scene->domain, mapped, &spans);
    }
    return spans;
}

void scene_add_traction(struct scene *scene, const struct load *load, struct segment span,
                        struct vec value)
{
    APPEND(scene->loads.tractions, scene->loads.traction_count,
           (struct traction){span, value, load->group, scene_load_index(scene, load)});
}

void scene_add_pressure(struct scene *scene, const struct load *load, struct segment span)
{
    scene_add_traction(scene, load, span,
                       scale(left_of(segment_direction(span)), load->pressure * scene->length));
}

void scene_add_support(struct scene *scene, const struct load *load, struct segment span,
                       struct vec axis, const bool holds[2])
{
    APPEND(scene->loads.supports, scene->loads.support_count,
           (struct support){span,
                            axis,
                            {holds[0], holds[1]},
                            load->value,
                            load->group,
                            scene_load_index(scene, load),
                            load_pushes_along(load, axis)});
}

bool scene_has_contact(const struct scene *scene)
{
    return scene->oneway.support_count || scene->oneway.pad_count ||
           (scene->problem->has_contact && scene->domain.cracks.count);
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

static size_t count_images(const struct scene *scene, size_t part)
{
    const struct domain *domain = &scene->domain;
    size_t images = 1;
    for (size_t m = 0; m < domain->body.mirror_count; m++) {
        bool joined = false;
        for (size_t b = 0; b < domain->edge_count && !joined; b++)
            joined = domain_mirror_of(domain, b) == m &&
                     scene_part_beside(scene, domain->barriers.items[b]) == part;
        images *= joined ? 1 : 2;
    }
    return images;
}

struct part_counts scene_count_whole_parts(const struct scene *scene)
{
    struct part_counts counts = {0, 0};
    for (size_t p = 0; p < scene->part_count; p++) {
        const bool *strained = scene->parts[p].strained;
        const size_t images = count_images(scene, p);
        counts.all += images;
        counts.strained += strained[GROUP_SCALED] || strained[GROUP_CONSTANT] ? images : 0;
    }
    return counts;
}

/* Through contact, supports that only carry one part along may press it on another. */
bool scene_is_strained(const struct scene *scene, enum load_group group)
{
    if (scene->problem->has_contact && scene->part_count > 1)
        return problem_has_group(scene->problem, group);
    for (size_t p = 0; p < scene->part_count; p++)
        if (scene->parts[p].strained[group])
            return true;
    return false;
}

bool scene_check_balance(const struct scene *scene, struct error *err)
{
    for (size_t p = 0; p < scene->part_count; p++)
        for (size_t g = 0; g < GROUP_COUNT; g++) {
            const struct part *part = &scene->parts[p];
            const double excess =
                sqrt(part->area * dense_dot(part->free_count, part->work[g], part->work[g]));
            const struct vec centre = scene_to_world(scene, part->centroid);
            if (excess > SCENE_IMBALANCE * part->forces[g])
                return FAIL(
                    err,
                    "the %sloads on %s around (%g, %g) do not balance (force or moment, by "
                    "%.3g%% of their total), and no support holds it; balance them or add a fix",
                    g == GROUP_CONSTANT ? "constant " : "",
                    scene->part_count > 1 ? "the piece" : "the body", centre.x, centre.y,
                    100 * excess / part->forces[g]);
        }
    return true;
}
