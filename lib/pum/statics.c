#include "lib/pum/statics.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

/* The estimated relative error of the energy at which refinement ends, by degree, and the one that
 * earns a warning. Lower degrees are for cheap answers, so they aim lower. */
static const double TARGET[] = {0, 4e-3, 1e-3, 5e-4}, POOR = 0.02;

enum { MAX_REFINEMENTS = 8, MAX_PIECES = 30000 };

/* Takes a free motion's share out of a vector of loads (inertia relief) or of coefficients. */
static void remove_motion(const struct system *system, const size_t *parts, size_t part,
                          struct motion motion, bool loads, double *vector)
{
    const struct space *space = system->space;
    double share = 0;
    for (size_t pass = 0; pass < 2; pass++)
        for (size_t p = 0; p < space->piece_count; p++) {
            const struct piece *piece = &space->pieces[p];
            double rigid[MAX_LOCAL], weighted[MAX_LOCAL];
            if (parts[p] != part)
                continue;
            piece_rigid(piece, motion, rigid);
            system_weigh(system, p, rigid, weighted);
            if (pass == 0)
                share +=
                    dense_dot(2 * piece->terms, loads ? rigid : weighted, vector + piece->offset);
            else
                dense_add(2 * piece->terms, -share, loads ? weighted : rigid,
                          vector + piece->offset);
        }
}

static void remove_motions(const struct system *system, const size_t *parts, bool loads,
                           double *vector)
{
    const struct scene *scene = &system->space->scene;
    for (size_t part = 0; part < scene->part_count; part++)
        for (size_t m = 0; m < scene->parts[part].free_count; m++)
            remove_motion(system, parts, part, scene->parts[part].free[m], loads, vector);
}

/* Springs against the free motions of the part's heaviest piece. Balanced loads leave them slack,
 * so they change the solution by a rigid motion only. */
static void pin(struct system *system, const size_t *parts, size_t index)
{
    const struct part *part = &system->space->scene.parts[index];
    size_t best = NONE;
    for (size_t p = 0; p < system->space->piece_count; p++)
        if (parts[p] == index &&
            (best == NONE || system->locals[p].mass[0] > system->locals[best].mass[0]))
            best = p;
    if (best == NONE)
        return;
    const struct local *local = &system->locals[best];
    const size_t n = local->unknowns;
    double *block = blocks_at(&system->reduced, best, best), modes[3][MAX_LOCAL] = {{0}};
    const double spring = system->space->scene.problem->material.young / local->mass[0];
    for (size_t m = 0; m < part->free_count; m++) {
        double rigid[MAX_LOCAL], weighted[MAX_LOCAL];
        piece_rigid(&system->space->pieces[best], part->free[m], rigid);
        system_weigh(system, best, rigid, weighted);
        dense_apply(n, 2 * system->space->pieces[best].terms, local->basis, weighted, modes[m],
                    NULL, NULL);
        for (size_t k = 0; k < m; k++)
            dense_add(n, -dense_dot(n, modes[k], modes[m]) / dense_dot(n, modes[k], modes[k]),
                      modes[k], modes[m]);
        for (size_t j = 0; j < n; j++)
            dense_add(n, spring * modes[m][j] / dense_dot(n, modes[m], modes[m]), modes[m],
                      block + j * n);
    }
}

bool pum_equilibrium(struct system *system, double *coefficients, struct error *err)
{
    const struct space *space = system->space;
    size_t *parts = allocate(space->piece_count, sizeof *parts);
    for (size_t p = 0; p < space->piece_count; p++)
        parts[p] = scene_part_at(&space->scene, space->pieces[p].sample);
    for (size_t part = 0; part < space->scene.part_count; part++)
        pin(system, parts, part);
    remove_motions(system, parts, true, system->force);
    double *loads = system_driving_force(system),
           *unknowns = allocate(blocks_order(&system->reduced), sizeof *unknowns);
    const bool ok = system_solve(system, loads, unknowns, err);
    system_expand(system, unknowns, 1, coefficients);
    remove_motions(system, parts, false, coefficients);
    free(unknowns);
    free(loads);
    free(parts);
    return ok;
}

/* The error estimate. Neighbouring pieces agree where the solution is exact, so the energy of their
 * mismatch measures the error. Returns its share of all the energy, and each cell's share. */
static double estimate(const struct system *system, const double *coefficients, double *errors)
{
    const struct space *space = system->space;
    const struct material *material = &space->scene.problem->material;
    double *forces = allocate(space->coefficient_count, sizeof *forces), total = 0;
    blocks_multiply(&system->stiffness, coefficients, forces);
    /* A body that only moves rigidly has nothing but round-off to compare with. */
    const double energy =
        dense_dot(space->coefficient_count, forces, coefficients) +
        1e-11 * material->young * dense_dot(space->coefficient_count, system->lift, system->lift);
    free(forces);
    OMP(parallel)
    {
        struct rule rule = {0};
        OMP(for schedule(dynamic, 16))
        for (size_t cell = 0; cell < space->patch_count; cell++)
            for (size_t t = system->tiles.first[cell];
                 energy > 0 && t < system->tiles.first[cell + 1]; t++) {
                const struct tile *tile = &system->tiles.items[t];
                rule_for_trapezoid(&tile->shape, 2, &rule);
                for (size_t q = 0; tile->spot.count > 1 && q < rule.count; q++) {
                    const struct gradient g =
                        space_read(space, &tile->spot, rule.nodes[q].point, coefficients).mismatch;
                    errors[cell] += rule.nodes[q].weight *
                                    stress_work(material_stress(material, g), g) / energy;
                }
            }
        free(rule.nodes);
    }
    for (size_t cell = 0; cell < space->patch_count; cell++)
        total += errors[cell];
    return total;
}

/* Splits the worst cells, until those left would hold half the target. */
static void refine(struct space *space, const double *errors, double target)
{
    double threshold = target, left;
    do {
        threshold /= 2;
        left = 0;
        for (size_t cell = 0; cell < space->patch_count; cell++)
            left += errors[cell] > threshold ? 0 : errors[cell];
    } while (left > target / 2);
    for (size_t cell = 0; cell < space->patch_count; cell++) {
        const struct cell c = space->cover.leaves[cell];
        if (errors[cell] > threshold && c.level < MAX_LEVEL)
            cover_insert(&space->cover, (struct cell){c.level + 1, 2 * c.i, 2 * c.j});
    }
    cover_finish(&space->cover);
    space_cut(space, space->degree, NULL);
}

bool pum_solve(const struct problem *problem, const struct polylines *cracks,
               struct solution *solution, struct results *results, struct error *err)
{
    struct space *space = &solution->space;
    *solution = (struct solution){.load = 1};
    *results = (struct results){0};
    bool ok = space_build(space, problem, cracks, err) && scene_check_balance(&space->scene, err);
    for (size_t round = 0; ok && !results->intensities; round++) {
        struct system system;
        double *errors = allocate(space->patch_count, sizeof *errors);
        system_build(&system, space);
        solution->displacement =
            reallocate(solution->displacement, space->coefficient_count, sizeof(double));
        ok = pum_equilibrium(&system, solution->displacement, err);
        const double error = ok ? estimate(&system, solution->displacement, errors) : 0;
        const bool last = error <= TARGET[space->degree] || problem->pum.refine != AUTOMATIC ||
                          round == MAX_REFINEMENTS || space->piece_count > MAX_PIECES;
        if (ok && last) {
            *results = results_compute(&system, solution);
            results->error = error;
        }
        system_free(&system);
        if (!last)
            refine(space, errors, TARGET[space->degree]);
        free(errors);
    }
    if (results->error > POOR)
        report_warning("the cover is too coarse: the energy may be off by %.2g%%; raise pum level, "
                       "degree or refine, or omit them",
                       100 * results->error);
    return ok;
}

void pum_rescale(struct solution *solution, struct results *results, double load)
{
    const struct scene *scene = &solution->space.scene;
    const double factor = load / solution->load;
    for (size_t c = 0; c < solution->space.coefficient_count; c++)
        solution->displacement[c] *= factor;
    for (size_t t = 0; t < scene->domain.tip_count; t++) {
        results->intensities[t].opening *= factor;
        results->intensities[t].sliding *= factor;
    }
    for (size_t s = 0; s < scene->problem->loads.support_count; s++)
        results->reactions[s] = scale(results->reactions[s], factor);
    results->strain_energy *= square(factor);
    results->force *= factor;
    results->displacement *= factor;
    solution->load = load;
}

double pum_critical_load(const struct solution *solution, const struct results *results)
{
    const struct scene *scene = &solution->space.scene;
    const struct material *material = &scene->problem->material;
    const double noise = K_NOISE * results_intensity_scale(solution, results) /
                         sqrt(material_modulus(material) * material->toughness);
    double severity = 0;
    for (size_t t = 0; t < scene->domain.tip_count; t++)
        severity = higher(severity, intensity_severity(material, results->intensities[t]));
    return severity > noise ? solution->load / severity : HUGE_VAL;
}

double pum_strength_load(const struct solution *solution)
{
    const struct problem *problem = solution->space.scene.problem;
    struct site *sites = NULL;
    const size_t count = problem->material.strength > 0
                             ? solution_sites(solution, problem_horizon(problem), &sites)
                             : 0;
    double load = HUGE_VAL;
    for (size_t s = 0; s < count; s++)
        load = lower(load, solution->load * problem->material.strength / sites[s].stress);
    free(sites);
    return load;
}
