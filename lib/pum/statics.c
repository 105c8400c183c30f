#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/model/load_pin.h"
#include "lib/pum/closure.h"
#include "lib/pum/contact/faces.h"
#include "lib/pum/field/refine.h"

/* The estimated relative error of the energy that earns a warning. */
static const double POOR = 0.02;

/* The responses to the two groups of loads, on a factored system. */
static bool solve_groups(struct statics *statics, struct error *err)
{
    const struct space *space = &statics->solution.space;
    const size_t count = space->coefficient_count;
    statics->unit = reallocate(statics->unit, count, sizeof(double));
    if (!equilibrium_solve(&statics->equilibrium, GROUP_SCALED, statics->unit, err))
        return false;
    if (!problem_has_group(space->scene.problem, GROUP_CONSTANT))
        return true;

    statics->constant = reallocate(statics->constant, count, sizeof(double));
    return equilibrium_solve(&statics->equilibrium, GROUP_CONSTANT, statics->constant, err);
}

/* One round: builds, factors and solves the system of the present space. */
static bool solve_space(struct statics *statics, struct error *err)
{
    const struct space *space = &statics->solution.space;
    system_build(&statics->system, space);
    statics->solution.displacement =
        reallocate(statics->solution.displacement, space->coefficient_count, sizeof(double));
    if (!equilibrium_factor(&statics->equilibrium, &statics->system, err))
        return false;
    statics->closure = closure_new(&statics->equilibrium);
    return solve_groups(statics, err);
}

static void drop_system(struct statics *statics)
{
    closure_free(statics->closure);
    statics->closure = NULL;
    equilibrium_free(&statics->equilibrium);
    system_free(&statics->system);
}

static void displace(struct statics *statics, double load)
{
    statics->solution.load = load;
    if (statics->closure)
        closure_set_load(statics, load);
    else
        statics_superpose(statics, load, true, statics->solution.displacement);
}

const struct pressing *statics_pressing(const struct statics *statics)
{
    return statics->closure ? &statics->closure->present : NULL;
}

/* Turns the pins in the scene towards their forces at a load factor. Returns whether any turned, so
 * that the system is out of date. */
static bool turn_in_scene(struct statics *statics, double load)
{
    struct scene *scene = &statics->solution.space.scene;
    if (!problem_has_pins(scene->problem))
        return false;

    displace(statics, load);
    results_measure(&statics->system, &statics->solution, statics_pressing(statics), NULL,
                    &statics->results);
    scene->pin_load = load;
    return scene_turn_pins(scene, statics->results.reactions.forces, REFINE_PIN_ANGLE);
}

/* Raises the errors to those of the solution with contact at a load, if anything touches. */
static void estimate_contact(struct statics *statics, double load, double *errors)
{
    displace(statics, load);
    if (!pressing_touches(statics_pressing(statics)) || *statics->closure->present_cause.message)
        return;

    const size_t count = statics->solution.space.patch_count;
    double *own = allocate(count, sizeof *own);
    const double total =
        refine_estimate(&statics->system, GROUP_SCALED, statics->solution.displacement, own);
    statics->results.error = higher(statics->results.error, total);
    for (size_t cell = 0; cell < count; cell++)
        errors[cell] = higher(errors[cell], own[cell]);
    free(own);
}

/* Whether the cover had to be made finer where faces part, slide or overlap under an aim. */
static bool refine_faces(struct statics *statics, bool at_fronts)
{
    bool refined = false;
    for (size_t k = 0; statics->closure && k < statics->aim_count; k++) {
        displace(statics, statics->aims[k]);
        if (!*statics->closure->present_cause.message)
            refined |= faces_refine(statics_pressing(statics), &statics->solution, at_fronts);
    }
    return refined;
}

static bool solve_adaptively(struct statics *statics, struct error *err)
{
    struct space *space = &statics->solution.space;
    const double target = refine_target(space);
    bool sharpened = false; /* at the fronts of contact, which is done once */
    for (size_t round = 0; solve_space(statics, err); round++) {
        double *errors = allocate(space->patch_count, sizeof *errors);
        statics->results.error =
            refine_estimate(&statics->system, GROUP_SCALED, statics->unit, errors);
        if (statics->constant)
            statics->results.error =
                refine_estimate(&statics->system, GROUP_CONSTANT, statics->constant, errors);
        for (size_t k = 0; statics->closure && k < statics->aim_count; k++)
            estimate_contact(statics, statics->aims[k], errors);

        const bool may_go_on = round < MAX_REFINEMENTS;
        const bool turned = may_go_on && turn_in_scene(statics, 1);
        const bool may_refine = may_go_on && refine_is_allowed(space);
        const bool coarse = may_refine && statics->results.error > target;
        const bool blurred = may_refine && refine_faces(statics, !sharpened);
        sharpened |= blurred;

        if (turned || coarse || blurred)
            drop_system(statics);
        if (coarse || blurred)
            refine_space(space, errors, coarse ? target : HUGE_VAL);
        free(errors);
        if (!turned && !coarse && !blurred)
            return true;
    }
    return false;
}

/* K is linear in the load, so two load factors give it for all. */
static void find_intensities(struct statics *statics)
{
    const struct solution *solution = &statics->solution;
    const struct domain *domain = &solution->space.scene.domain;
    free(statics->unit_intensities);
    free(statics->constant_intensities);
    statics->unit_intensities = allocate(domain->tip_count, sizeof(struct intensity));
    statics->constant_intensities = allocate(domain->tip_count, sizeof(struct intensity));
    displace(statics, 0);
    for (size_t t = 0; statics->constant && t < domain->tip_count; t++)
        statics->constant_intensities[t] =
            results_intensity(&statics->system, solution, NULL, &domain->tips[t]);

    const double error = statics->results.error;
    displace(statics, 1);
    results_free(&statics->results);
    statics->results = results_compute(&statics->system, solution, NULL);
    statics->results.error = error;
    for (size_t t = 0; t < domain->tip_count; t++)
        statics->unit_intensities[t] =
            intensity_along(statics->results.intensities[t], statics->constant_intensities[t], -1);
}

/* Brings the responses up to date with the pins of the scene. */
static bool follow_pins(struct statics *statics, struct error *err)
{
    system_reload(&statics->system);
    if (!equilibrium_take_loads(&statics->equilibrium, &statics->system, err))
        return false;
    closure_free(statics->closure);
    statics->closure = closure_new(&statics->equilibrium);
    return solve_groups(statics, err);
}

/* A held pin's reaction depends a little on the side that it bears on, so this takes rounds. One
 * that does not settle carries next to nothing, and statics_warn tells of it. */
void statics_turn_pins(struct statics *statics, double load)
{
    if (statics->keeps_pins || *statics->failure.message)
        return;

    const struct scene *scene = &statics->solution.space.scene;
    size_t rounds = 0;
    while (rounds < MAX_REFINEMENTS && turn_in_scene(statics, load)) {
        if (!follow_pins(statics, &statics->failure))
            return;
        rounds++;
    }

    if (problem_has_pins(scene->problem))
        scene_check_pins(scene, load, statics->results.reactions.forces, &statics->failure);
    if (rounds && !statics->closure)
        find_intensities(statics);
}

void statics_keep_pins(struct statics *statics)
{
    statics_turn_pins(statics, 1);
    statics->keeps_pins = true;
}

static double find_noise(const struct statics *statics, const double *coefficients)
{
    const struct space *space = &statics->solution.space;
    if (!scene_is_strained(&space->scene, GROUP_SCALED))
        return HUGE_VAL;

    double *forces = allocate(space->coefficient_count, sizeof *forces);
    system_multiply(&statics->system, coefficients, forces);
    const double energy = higher(dense_dot(space->coefficient_count, forces, coefficients), 0) / 2;
    free(forces);
    const struct results unit = {.strain_energy =
                                     energy * space->scene.problem->material.thickness};
    return K_NOISE * results_intensity_scale(&statics->solution, &unit);
}

static void finish_linear(struct statics *statics)
{
    find_intensities(statics);
    statics->unit_noise = find_noise(statics, statics->unit);
    statics->open_noise = statics->unit_noise;
}

static void finish_contact(struct statics *statics)
{
    const size_t tips = statics->solution.space.scene.domain.tip_count;
    free(statics->results.intensities);
    statics->results.intensities = allocate(tips, sizeof(struct intensity));
    statics->results.unknowns = blocks_order(&statics->system.reduced);
    statics_set_load(statics, 1);

    statics->open_noise =
        find_noise(statics, statics->constant ? statics->unit : statics->solution.displacement);
    statics->unit_noise = statics->open_noise;
    for (size_t t = 0; t < tips; t++)
        statics->unit_noise =
            higher(statics->unit_noise, closure_noise(statics, statics_pressing(statics), t));
}

static bool solve_and_finish(struct statics *statics, struct error *err)
{
    if (!solve_adaptively(statics, err))
        return false;
    if (statics->closure)
        finish_contact(statics);
    else
        finish_linear(statics);
    return true;
}

static void warn(const struct statics *statics)
{
    const struct scene *scene = &statics->solution.space.scene;
    if (statics->results.error > POOR)
        report_warning("the cover is too coarse: the energy may be off by %.2g%%; raise pum level, "
                       "degree or refine, or omit them",
                       100 * statics->results.error);
    if (!scene_is_strained(scene, GROUP_SCALED) && !scene_is_strained(scene, GROUP_CONSTANT))
        report_warning("nothing strains the body: its supports only carry it along; add a fix that "
                       "holds it back, or a force");
}

bool statics_solve(struct statics *statics, struct error *err)
{
    struct scene *scene = &statics->solution.space.scene;
    if (!statics->aim_count)
        statics->aims[statics->aim_count++] = 1;
    scene_release_oneway(scene);
    if (!scene_has_contact(scene) && !scene_check_balance(scene, err))
        return false;
    if (!solve_and_finish(statics, err))
        return false;
    warn(statics);
    return true;
}

bool statics_sharpen_tips(struct statics *statics, struct error *err)
{
    struct space *space = &statics->solution.space;
    if (!refine_is_allowed(space))
        return true;

    drop_system(statics);
    refine_round_tips(space);
    scene_lay_pins(&space->scene, 1);
    return solve_and_finish(statics, err);
}

bool statics_check(const struct statics *statics, struct error *err)
{
    const bool failed_before = *statics->failure.message || !statics->closure;
    const struct error *cause =
        failed_before ? &statics->failure : &statics->closure->present_cause;
    return !*cause->message || FAIL(err, "%s", cause->message);
}

void statics_free(struct statics *statics)
{
    drop_system(statics);
    solution_free(&statics->solution);
    results_free(&statics->results);
    free(statics->unit);
    free(statics->constant);
    free(statics->unit_intensities);
    free(statics->constant_intensities);
    free(statics->added_loads);
    free(statics->added);
    *statics = (struct statics){0};
}

/* The load vector of point forces, which the caller frees. */
static double *gather_forces(const struct space *space, struct point_forces forces)
{
    double *loads = allocate(space->coefficient_count, sizeof *loads);
    for (size_t k = 0; k < forces.count; k++) {
        const struct point_force *force = &forces.items[k];
        struct vec at;
        const struct spot spot = space_locate(space, force->point, force->point, &at);
        system_add_force(space, &spot, at, force->force, loads);
    }
    return loads;
}

bool statics_add_forces(struct statics *statics, struct point_forces forces, struct error *err)
{
    const struct space *space = &statics->solution.space;
    free(statics->added_loads);
    statics->added_loads = gather_forces(space, forces);
    if (statics->closure) {
        free(statics->closure->added_loads);
        statics->closure->added_loads =
            duplicate(statics->added_loads, space->coefficient_count, sizeof(double));
    }
    statics->added = reallocate(statics->added, space->coefficient_count, sizeof(double));
    return equilibrium_respond(&statics->equilibrium, statics->added_loads, statics->added, err);
}

void statics_scale_forces(struct statics *statics, double factor)
{
    for (size_t c = 0; statics->added && c < statics->solution.space.coefficient_count; c++) {
        statics->added_loads[c] *= factor;
        statics->added[c] *= factor;
        if (statics->closure)
            statics->closure->added_loads[c] *= factor;
    }
}

struct intensity statics_intensity(struct statics *statics, size_t tip, double load)
{
    if (statics->closure)
        return closure_intensity(statics, tip, load);
    return intensity_along(statics->constant_intensities[tip], statics->unit_intensities[tip],
                           load);
}

void statics_set_load(struct statics *statics, double load)
{
    statics_turn_pins(statics, load);
    displace(statics, load);
    results_measure(&statics->system, &statics->solution, statics_pressing(statics),
                    statics->added_loads, &statics->results);
    for (size_t t = 0; t < statics->solution.space.scene.domain.tip_count; t++)
        statics->results.intensities[t] = statics_intensity(statics, t, load);
}

/* Faces that PD holds together are no overlap, so the warnings go by the cracks as free ones.
 * Contact is solved with PD's forces, so with it they go by the solution itself. */
bool statics_warn(const struct statics *statics)
{
    if (statics->closure)
        return results_warn(&statics->solution, &statics->results);

    const size_t count = statics->solution.space.coefficient_count;
    struct solution elastic = statics->solution;
    elastic.displacement = duplicate(elastic.displacement, count, sizeof(double));
    for (size_t c = 0; statics->added && c < count; c++)
        elastic.displacement[c] -= statics->added[c];
    const bool overlap = results_warn(&elastic, &statics->results);
    free(elastic.displacement);
    return overlap;
}
