#include "lib/pum/equilibrium.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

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

bool equilibrium_factor(struct equilibrium *equilibrium, struct system *system, struct error *err)
{
    const struct space *space = system->space;
    size_t *parts = allocate(space->piece_count, sizeof *parts);
    for (size_t p = 0; p < space->piece_count; p++)
        parts[p] = scene_part_at(&space->scene, space->pieces[p].sample);

    for (size_t part = 0; part < space->scene.part_count; part++)
        pin(system, parts, part);
    remove_motions(system, parts, true, system->force);
    *equilibrium = (struct equilibrium){system, parts, system_factor(system, err)};
    return equilibrium->factor != NULL;
}

void equilibrium_free(struct equilibrium *equilibrium)
{
    cholesky_free(equilibrium->factor);
    free(equilibrium->parts);
    *equilibrium = (struct equilibrium){0};
}

/* Takes over `driving`, the loads on the unknowns. */
static bool solve(const struct equilibrium *equilibrium, double *driving, double lifted,
                  double *coefficients, struct error *err)
{
    const struct system *system = equilibrium->system;
    double *unknowns = allocate(blocks_order(&system->reduced), sizeof *unknowns);
    const bool ok = cholesky_solve(equilibrium->factor, driving, unknowns, err);
    system_expand(system, unknowns, lifted, coefficients);
    remove_motions(system, equilibrium->parts, false, coefficients);
    free(unknowns);
    free(driving);
    return ok;
}

bool equilibrium_solve(const struct equilibrium *equilibrium, double *coefficients,
                       struct error *err)
{
    return solve(equilibrium, system_driving_force(equilibrium->system), 1, coefficients, err);
}

bool equilibrium_respond(const struct equilibrium *equilibrium, double *loads, double *coefficients,
                         struct error *err)
{
    const struct system *system = equilibrium->system;
    double *driving = allocate(blocks_order(&system->reduced), sizeof *driving);
    remove_motions(system, equilibrium->parts, true, loads);
    system_restrict(system, loads, driving);
    return solve(equilibrium, driving, 0, coefficients, err);
}
