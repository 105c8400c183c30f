#include "lib/pum/system/equilibrium.h"

#include "lib/base/memory.h"
#include "lib/linalg/batch.h"
#include "lib/linalg/dense.h"
#include "lib/model/motion_fit.h"

/* Adds a piece's integrals under its lumped mass, which loads have in them already, to the fit of
 * each vector. */
static void fit_piece(const struct system *system, size_t p, bool loads, struct columns vectors,
                      struct motion_fit *fits)
{
    const struct piece *piece = &system->space->pieces[p];
    const size_t n = 2 * piece->terms, count = fits->count;
    double rigid[MAX_MOTIONS][MAX_LOCAL], weighted[MAX_LOCAL];
    for (size_t a = 0; a < count; a++)
        piece_rigid(piece, fits->motions[a], rigid[a]);

    for (size_t a = 0; a < count; a++) {
        system_weigh(system, p, rigid[a], weighted);
        for (size_t v = 0; v < vectors.count; v++)
            fits[v].moments[a] +=
                dense_dot(n, loads ? rigid[a] : weighted, columns_at(vectors, v) + piece->offset);
        for (size_t b = 0; b < count; b++) {
            const double product = dense_dot(n, weighted, rigid[b]);
            for (size_t v = 0; v < vectors.count; v++)
                fits[v].gram[a * count + b] += product;
        }
    }
}

static void subtract_motion(const struct system *system, size_t p, struct motion motion, bool loads,
                            double *vector)
{
    const struct piece *piece = &system->space->pieces[p];
    double rigid[MAX_LOCAL], weighted[MAX_LOCAL];
    piece_rigid(piece, motion, rigid);
    if (loads)
        system_weigh(system, p, rigid, weighted);
    dense_add(2 * piece->terms, -1, loads ? weighted : rigid, vector + piece->offset);
}

/* Takes the free motions out of vectors of loads (inertia relief) or of coefficients. */
static void remove_motions_of_all(const struct system *system, const size_t *parts, bool loads,
                                  struct columns vectors)
{
    const struct space *space = system->space;
    struct motion_fit *fits = allocate(vectors.count, sizeof *fits);
    for (size_t index = 0; index < space->scene.part_count; index++) {
        const struct part *part = &space->scene.parts[index];
        if (!part->free_count || !vectors.count)
            continue;

        for (size_t v = 0; v < vectors.count; v++)
            fits[v] = (struct motion_fit){.count = part->free_count, .motions = part->free};
        for (size_t p = 0; p < space->piece_count; p++)
            if (parts[p] == index)
                fit_piece(system, p, loads, vectors, fits);

        for (size_t v = 0; v < vectors.count; v++) {
            const struct motion mean = motion_fit_result(&fits[v]);
            for (size_t p = 0; p < space->piece_count; p++)
                if (parts[p] == index)
                    subtract_motion(system, p, mean, loads, columns_at(vectors, v));
        }
    }
    free(fits);
}

static void remove_motions(const struct system *system, const size_t *parts, bool loads,
                           double *vector)
{
    remove_motions_of_all(system, parts, loads,
                          (struct columns){system->space->coefficient_count, 1, vector});
}

/* A rigid motion on one piece, as its unknowns, which are zero so far. */
static void rigid_unknowns(const struct system *system, size_t piece, struct motion motion,
                           double *unknowns)
{
    const struct local *local = &system->locals[piece];
    double rigid[MAX_LOCAL], weighted[MAX_LOCAL];
    piece_rigid(&system->space->pieces[piece], motion, rigid);
    system_weigh(system, piece, rigid, weighted);
    dense_apply(local->unknowns, 2 * system->space->pieces[piece].terms, local->basis, weighted,
                unknowns, NULL, NULL);
}

/* Springs against the unclamped motions of the part's heaviest piece. Balanced loads leave them
 * slack, so they change the solution by a rigid motion only. That piece is marked in `changed`. */
static void add_springs(struct system *system, const size_t *parts, size_t index, bool *changed)
{
    const struct part *part = &system->space->scene.parts[index];
    size_t best = NONE;
    for (size_t p = 0; p < system->space->piece_count; p++)
        if (parts[p] == index &&
            (best == NONE || system->locals[p].mass[0] > system->locals[best].mass[0]))
            best = p;
    if (best == NONE)
        return;

    changed[best] = true;
    const struct local *local = &system->locals[best];
    const size_t n = local->unknowns;
    double *block = blocks_at(&system->reduced, best, best), modes[3][MAX_LOCAL] = {{0}};
    const double spring = system->space->scene.problem->material.young / local->mass[0];
    for (size_t m = 0; m < part->unclamped_count; m++) {
        rigid_unknowns(system, best, part->free[m], modes[m]);
        for (size_t k = 0; k < m; k++)
            dense_add(n, -dense_dot(n, modes[k], modes[m]) / dense_dot(n, modes[k], modes[k]),
                      modes[k], modes[m]);
        for (size_t j = 0; j < n; j++)
            dense_add(n, spring * modes[m][j] / dense_dot(n, modes[m], modes[m]), modes[m],
                      block + j * n);
    }
}

static struct columns motions_held_by_pads(const struct system *system, const size_t *parts)
{
    const struct space *space = system->space;
    struct columns motions = {.length = blocks_order(&system->reduced)};
    for (size_t part = 0; part < space->scene.part_count; part++)
        motions.count +=
            space->scene.parts[part].unclamped_count - space->scene.parts[part].free_count;
    motions.values = allocate(motions.count * motions.length, sizeof(double));

    for (size_t index = 0, k = 0; index < space->scene.part_count; index++) {
        const struct part *part = &space->scene.parts[index];
        for (size_t m = part->free_count; m < part->unclamped_count; m++, k++)
            for (size_t p = 0; p < space->piece_count; p++)
                if (parts[p] == index)
                    rigid_unknowns(system, p, part->free[m],
                                   columns_at(motions, k) + system->reduced.offset[p]);
    }
    return motions;
}

bool equilibrium_factor(struct equilibrium *equilibrium, struct system *system, struct error *err)
{
    const struct space *space = system->space;
    size_t *parts = allocate(space->piece_count, sizeof *parts);
    for (size_t p = 0; p < space->piece_count; p++)
        parts[p] = scene_part_at(&space->scene, space->pieces[p].sample);

    bool *kept = system_supported(system);
    for (size_t part = 0; part < space->scene.part_count; part++)
        add_springs(system, parts, part, kept);
    if (!system->stays_whole &&
        system_drops_stiffness(space->scene.problem, blocks_bytes(&system->stiffness)))
        system_drop_stiffness(system, kept);
    else
        free(kept);

    *equilibrium = (struct equilibrium){
        .system = system, .parts = parts, .factor = system_factor(system, err)};
    return equilibrium->factor && equilibrium_take_loads(equilibrium, system, err);
}

bool equilibrium_take_loads(struct equilibrium *equilibrium, struct system *system,
                            struct error *err)
{
    for (size_t g = 0; g < GROUP_COUNT; g++)
        remove_motions(system, equilibrium->parts, true, system->force[g]);

    bordered_free(&equilibrium->bordered);
    free(equilibrium->motions.values);
    equilibrium->motions = motions_held_by_pads(system, equilibrium->parts);
    return bordered_prepare(&equilibrium->bordered, equilibrium->factor, system->pads.constraints,
                            equilibrium->motions, err);
}

void equilibrium_free(struct equilibrium *equilibrium)
{
    cholesky_free(equilibrium->factor);
    bordered_free(&equilibrium->bordered);
    free(equilibrium->motions.values);
    free(equilibrium->parts);
    *equilibrium = (struct equilibrium){0};
}

/* Takes over `driving`, the loads on the unknowns. The lift may be NULL. */
static bool solve(const struct equilibrium *equilibrium, double *driving, const double *lift,
                  double *coefficients, struct error *err)
{
    const struct system *system = equilibrium->system;
    double *unknowns = allocate(blocks_order(&system->reduced), sizeof *unknowns);
    const bool ok = bordered_solve(&equilibrium->bordered, driving, unknowns, err);
    for (size_t c = 0; c < system->space->coefficient_count; c++)
        coefficients[c] = lift ? lift[c] : 0;
    system_add_expanded(system, unknowns, coefficients);
    remove_motions(system, equilibrium->parts, false, coefficients);
    free(unknowns);
    free(driving);
    return ok;
}

bool equilibrium_solve(const struct equilibrium *equilibrium, enum load_group group,
                       double *coefficients, struct error *err)
{
    const struct system *system = equilibrium->system;
    return solve(equilibrium, system_driving_force(system, group), system->lift[group],
                 coefficients, err);
}

bool equilibrium_respond(const struct equilibrium *equilibrium, double *loads, double *coefficients,
                         struct error *err)
{
    const struct system *system = equilibrium->system;
    double *driving = allocate(blocks_order(&system->reduced), sizeof *driving);
    remove_motions(system, equilibrium->parts, true, loads);
    system_restrict(system, loads, driving);
    return solve(equilibrium, driving, NULL, coefficients, err);
}

struct columns equilibrium_respond_to_all(const struct equilibrium *equilibrium,
                                          struct columns loads)
{
    const struct system *system = equilibrium->system;
    const struct columns driving = columns_new(blocks_order(&system->reduced), loads.count);
    remove_motions_of_all(system, equilibrium->parts, true, loads);
    for (size_t k = 0; k < loads.count; k++)
        system_restrict(system, columns_at(loads, k), columns_at(driving, k));

    const struct columns unknowns = batch_solve(&equilibrium->bordered, driving);
    const struct columns responses = columns_new(loads.length, loads.count);
    for (size_t k = 0; k < loads.count; k++)
        system_add_expanded(system, columns_at(unknowns, k), columns_at(responses, k));
    remove_motions_of_all(system, equilibrium->parts, false, responses);
    free(unknowns.values);
    free(driving.values);
    return responses;
}
