/* From a problem to a scene: each load lays itself, and pins turn towards their forces. */
#include "lib/model/scene.h"

#include "lib/base/memory.h"
#include "lib/model/load_pin.h"
#include "lib/model/rigid.h"

/* A held pin that takes less than this share of the largest force may bear on any side. */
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
    for (size_t k = 0; k < problem->load_count; k++)
        reactions[k] = scale(reactions[k], problem->material.thickness);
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

double scene_idle_force(const struct scene *scene, double load, const struct vec *reactions)
{
    const struct problem *problem = scene->problem;
    double largest = 0;
    for (size_t k = 0; k < problem->load_count; k++)
        largest = higher(largest, norm(reactions[k]));
    for (size_t p = 0; p < scene->part_count; p++)
        for (enum load_group g = 0; g < GROUP_COUNT; g++)
            largest = higher(largest, fabs(group_factor(g, load)) * scene->parts[p].forces[g] *
                                          problem->material.thickness);
    return IDLE_PIN * largest;
}

bool scene_pin_misses(const struct scene *scene, size_t index, double load,
                      const struct vec *reactions, double tolerated)
{
    const struct problem *problem = scene->problem;
    const struct load *pin = &problem->loads[index];
    if (pin->kind != &KIND_PIN)
        return false;

    const struct vec force = pin_force(problem, pin, load, reactions);
    const struct vec bearing = scene->bearings[index];
    const double idle = pin_is_held(problem, pin) ? scene_idle_force(scene, load, reactions) : 0;
    return norm(force) > idle &&
           (norm(bearing) == 0 || fabs(angle_from(bearing, force)) > tolerated);
}

bool scene_turn_pins(struct scene *scene, const struct vec *reactions, double tolerated)
{
    const struct problem *problem = scene->problem;
    bool turned = false;
    for (size_t k = 0; k < problem->load_count; k++) {
        if (!scene_pin_misses(scene, k, scene->pin_load, reactions, tolerated))
            continue;
        const struct vec force = pin_force(problem, &problem->loads[k], scene->pin_load, reactions);
        if (pin_has_rim(&problem->loads[k], force)) {
            scene->bearings[k] = force;
            turned = true;
        }
    }
    if (turned)
        free(lay_loads(scene));
    return turned;
}

bool scene_check_pins(const struct scene *scene, double load, const struct vec *reactions,
                      struct error *err)
{
    const struct problem *problem = scene->problem;
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *pin = &problem->loads[k];
        if (scene_pin_misses(scene, k, load, reactions, PIN_LEEWAY) &&
            !pin_has_rim(pin, pin_force(problem, pin, load, reactions)))
            return FAIL(err,
                        "at load %g, the pin on line %zu has too little of the rim to bear on, as "
                        "hole %zu cuts the outline or another hole",
                        load, pin->line, pin->index);
    }
    return true;
}

void scene_lay_pins(struct scene *scene, double load)
{
    const struct problem *problem = scene->problem;
    scene->pin_load = load;
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *pin = &problem->loads[k];
        if (pin->kind != &KIND_PIN)
            continue;
        const struct vec force = pin_force(problem, pin, load, NULL);
        scene->bearings[k] = pin_has_rim(pin, force) || pin->is_support ? force : pin->value;
    }

    struct vec *reactions = lay_loads(scene);
    scene_turn_pins(scene, reactions, 0);
    free(reactions);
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
    scene_lay_pins(scene, 1);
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
