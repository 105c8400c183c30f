/* From a problem to a scene: each load lays itself, and held pins turn towards their reactions. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"
#include "lib/model/rigid.h"

/* A pin that takes less than this share of the largest force bears on no side. */
static const double IDLE_PIN = 1e-3;

static void actions_free(struct actions *actions)
{
    for (size_t p = 0; p < actions->pad_count; p++)
        free(actions->pads[p].tractions);
    free(actions->pads);
    free(actions->supports);
    free(actions->tractions);
    free(actions->body_forces);
    free(actions->crack_pressures);
    *actions = (struct actions){0};
}

static void set_oneway_apart(struct actions *loads, struct actions *oneway)
{
    size_t kept = 0;
    for (size_t s = 0; s < loads->support_count; s++)
        if (loads->supports[s].oneway)
            APPEND(oneway->supports, oneway->support_count, loads->supports[s]);
        else
            loads->supports[kept++] = loads->supports[s];
    loads->support_count = kept;

    kept = 0;
    for (size_t p = 0; p < loads->pad_count; p++)
        if (loads->pads[p].oneway)
            APPEND(oneway->pads, oneway->pad_count, loads->pads[p]);
        else
            loads->pads[kept++] = loads->pads[p];
    loads->pad_count = kept;
}

/* Returns the estimated reaction of each load, which the caller frees. */
static struct vec *lay_loads(struct scene *scene)
{
    const struct problem *problem = scene->problem;
    actions_free(&scene->loads);
    scene->loads.crack_pressures =
        allocate(scene->domain.cracks.count, sizeof *scene->loads.crack_pressures);
    for (size_t k = 0; k < problem->load_count; k++)
        problem->loads[k].kind->lay(&problem->loads[k], scene);

    struct vec *reactions = allocate(problem->load_count, sizeof *reactions);
    rigid_analyse(scene, reactions);
    actions_free(&scene->oneway);
    if (scene->releases_oneway) {
        set_oneway_apart(&scene->loads, &scene->oneway);
        rigid_find_motions(scene);
    }
    return reactions;
}

void scene_release_oneway(struct scene *scene)
{
    for (size_t k = 0; k < scene->problem->load_count; k++)
        scene->releases_oneway |= scene->problem->loads[k].oneway;
    if (scene->releases_oneway)
        free(lay_loads(scene));
}

bool scene_turn_pins(struct scene *scene, const struct vec *reactions, double tolerated)
{
    const struct problem *problem = scene->problem;
    bool turned = false;
    for (size_t k = 0; k < problem->load_count; k++)
        if (scene_pin_misses(scene, k, reactions, tolerated) && problem->loads[k].is_support) {
            scene->bearings[k] = unit(reactions[k]);
            turned = true;
        }
    if (turned)
        free(lay_loads(scene));
    return turned;
}

bool scene_pin_misses(const struct scene *scene, size_t load, const struct vec *forces,
                      double tolerated)
{
    const struct problem *problem = scene->problem;
    const struct load *pin = &problem->loads[load];
    if (pin->kind != &KIND_PIN)
        return false;

    double largest = 0;
    for (size_t k = 0; k < problem->load_count; k++)
        largest = higher(largest, norm(forces[k]));
    const struct vec bearing = pin->is_support ? scene->bearings[load] : pin->value;
    return norm(forces[load]) > IDLE_PIN * largest &&
           (norm(bearing) == 0 || fabs(angle_from(bearing, forces[load])) > tolerated);
}

void scene_build(struct scene *scene, const struct problem *problem, const struct polylines *cracks,
                 struct vec origin, double length)
{
    *scene = (struct scene){.problem = problem,
                            .origin = origin,
                            .length = length,
                            .bearings = allocate(problem->load_count, sizeof(struct vec))};
    domain_build(&scene->domain, &problem->body, cracks, origin, length);
    rigid_find_parts(scene);

    struct vec *reactions = lay_loads(scene);
    scene_turn_pins(scene, reactions, 0);
    free(reactions);
}

void scene_free(struct scene *scene)
{
    domain_free(&scene->domain);
    actions_free(&scene->loads);
    actions_free(&scene->oneway);
    slabs_free(&scene->slabs);
    free(scene->bearings);
    free(scene->part_of_region);
    free(scene->parts);
    *scene = (struct scene){0};
}
