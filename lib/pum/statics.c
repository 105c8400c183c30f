#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/pum/refine.h"

/* The estimated relative error of the energy at which refinement ends, by degree, and the one that
 * earns a warning. Lower degrees are for cheap answers, so they aim lower. */
static const double TARGET[] = {0, 4e-3, 1e-3, 5e-4}, POOR = 0.02;

enum { MAX_REFINEMENTS = 8, MAX_PIECES = 30000 };

/* One round: builds, factors and solves the system of the present space. */
static bool solve_space(struct statics *statics, struct error *err)
{
    const struct space *space = &statics->solution.space;
    system_build(&statics->system, space);
    statics->unit = reallocate(statics->unit, space->coefficient_count, sizeof(double));
    return equilibrium_factor(&statics->equilibrium, &statics->system, err) &&
           equilibrium_solve(&statics->equilibrium, statics->unit, err);
}

static bool solve_adaptively(struct statics *statics, struct error *err)
{
    struct space *space = &statics->solution.space;
    const double target = TARGET[space->degree];
    for (size_t round = 0; solve_space(statics, err); round++) {
        double *errors = allocate(space->patch_count, sizeof *errors);
        statics->results.error = refine_estimate(&statics->system, statics->unit, errors);
        const bool last = statics->results.error <= target ||
                          space->scene.problem->pum.refine != AUTOMATIC ||
                          round == MAX_REFINEMENTS || space->piece_count > MAX_PIECES;
        if (!last) {
            equilibrium_free(&statics->equilibrium);
            system_free(&statics->system);
            refine_space(space, errors, target);
        }
        free(errors);
        if (last)
            return true;
    }
    return false;
}

bool statics_solve(struct statics *statics, struct error *err)
{
    struct solution *solution = &statics->solution;
    if (!scene_check_balance(&solution->space.scene, err) || !solve_adaptively(statics, err))
        return false;
    const double error = statics->results.error;
    if (error > POOR)
        report_warning("the cover is too coarse: the energy may be off by %.2g%%; raise pum level, "
                       "degree or refine, or omit them",
                       100 * error);

    const size_t count = solution->space.coefficient_count;
    solution->load = 1;
    solution->displacement = duplicate(statics->unit, count, sizeof(double));
    statics->results = results_compute(&statics->system, solution);
    statics->results.error = error;
    statics->unit_intensities =
        duplicate(statics->results.intensities, solution->space.scene.domain.tip_count,
                  sizeof(struct intensity));
    statics->unit_noise = K_NOISE * results_intensity_scale(solution, &statics->results);
    return true;
}

void statics_free(struct statics *statics)
{
    equilibrium_free(&statics->equilibrium);
    system_free(&statics->system);
    solution_free(&statics->solution);
    results_free(&statics->results);
    free(statics->unit);
    free(statics->unit_intensities);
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
    statics->added = reallocate(statics->added, space->coefficient_count, sizeof(double));
    return equilibrium_respond(&statics->equilibrium, statics->added_loads, statics->added, err);
}

void statics_scale_forces(struct statics *statics, double factor)
{
    for (size_t c = 0; statics->added && c < statics->solution.space.coefficient_count; c++) {
        statics->added_loads[c] *= factor;
        statics->added[c] *= factor;
    }
}

double statics_load_for(const struct statics *statics, struct point_forces weights, double opening)
{
    const size_t count = statics->solution.space.coefficient_count;
    double *functional = gather_forces(&statics->solution.space, weights);
    const double per_load = dense_dot(count, functional, statics->unit);
    const double unloaded = statics->added ? dense_dot(count, functional, statics->added) : 0;
    free(functional);
    return (opening - unloaded) / per_load;
}

void statics_set_load(struct statics *statics, double load)
{
    struct solution *solution = &statics->solution;
    solution->load = load;
    for (size_t c = 0; c < solution->space.coefficient_count; c++)
        solution->displacement[c] =
            load * statics->unit[c] + (statics->added ? statics->added[c] : 0);

    results_measure(&statics->system, solution, statics->added_loads, &statics->results);
    for (size_t t = 0; t < solution->space.scene.domain.tip_count; t++) {
        const struct intensity unit = statics->unit_intensities[t];
        statics->results.intensities[t] =
            (struct intensity){load * unit.opening, load * unit.sliding, load * unit.t_stress};
    }
}

double statics_tip_load(const struct statics *statics, size_t tip, double severity)
{
    const struct material *material = &statics->solution.space.scene.problem->material;
    const double per_load = intensity_severity(material, statics->unit_intensities[tip]);
    const double noise =
        statics->unit_noise / sqrt(material_modulus(material) * material->toughness);
    return per_load > noise ? severity / per_load : HUGE_VAL;
}

double statics_critical_load(const struct statics *statics)
{
    double load = HUGE_VAL;
    for (size_t t = 0; t < statics->solution.space.scene.domain.tip_count; t++)
        load = lower(load, statics_tip_load(statics, t, 1));
    return load;
}
