#include "lib/pum/results/results.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"
#include "lib/model/machine.h"

/* With forces, the displacement is the one that they work through; else the force is the one that
 * works through the supports' stroke. */
static void find_curve_point(const struct system *system, const struct solution *solution,
                             double rigid_work, struct results *results)
{
    const struct scene *scene = &system->space->scene;
    const struct problem *problem = scene->problem;
    const double force = machine_force(scene), stroke = machine_stroke(problem);
    results->force = solution->load * force * problem->material.thickness;
    results->displacement = solution->load * stroke;
    if (force > 0) {
        const double work = dense_dot(system->space->coefficient_count, system->force[GROUP_SCALED],
                                      solution->displacement);
        results->displacement = (work + rigid_work) / force;
        return;
    }
    for (size_t k = 0; stroke > 0 && k < problem->load_count; k++)
        if (problem->loads[k].group == GROUP_SCALED)
            results->force += dot(results->reactions.forces[k], problem->loads[k].value) / stroke;
}

void results_measure(const struct system *system, const struct solution *solution,
                     const struct pressing *pressing, const double *added_loads,
                     struct results *results)
{
    const size_t count = system->space->coefficient_count;
    const double thickness = system->space->scene.problem->material.thickness;
    double *forces = allocate(count, sizeof *forces);
    system_multiply(system, solution->displacement, forces);
    if (added_loads)
        dense_add(count, -1, added_loads, forces);
    results->strain_energy =
        higher(thickness * dense_dot(count, forces, solution->displacement) / 2, 0);

    reactions_free(&results->reactions);
    results->reactions = reactions_find(system, solution->load, pressing, forces);
    free(forces);
    find_curve_point(system, solution, pressing ? pressing->rigid_work : 0, results);
}

struct results results_compute(const struct system *system, const struct solution *solution,
                               const struct pressing *pressing)
{
    const struct scene *scene = &system->space->scene;
    struct results results = {.intensities =
                                  allocate(scene->domain.tip_count, sizeof(struct intensity)),
                              .unknowns = blocks_order(&system->reduced)};
    results_measure(system, solution, pressing, NULL, &results);
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        results.intensities[t] =
            results_intensity(system, solution, pressing, &scene->domain.tips[t]);
    return results;
}

void results_free(struct results *results)
{
    free(results->intensities);
    reactions_free(&results->reactions);
    *results = (struct results){0};
}

double results_intensity_scale(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    const struct material *material = &scene->problem->material;
    return sqrt(2 * results->strain_energy * material->young /
                (material->thickness * scene->domain.body.area * scene->length));
}
