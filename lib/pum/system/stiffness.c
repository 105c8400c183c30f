/* A large static system holds its stiffness only once.
 *
 * On a piece without a support, a displacement is u = B x for the piece's basis B, which is
 * orthonormal under its mass M. So x = B^T M u, and the blocks between two such pieces can be
 * applied through the reduced matrix, B^T K B:
 *
 *     K u  ->  M B (B^T K B) B^T M u
 *
 * These forces do the same work as K u on every displacement that the pieces allow. The blocks of a
 * supported piece are kept, since its lift and its reactions lie outside its basis. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* Above this many bytes, the memory is worth the longer way round in each product. */
static const double LARGE_STIFFNESS = 24e6;

bool system_drops_stiffness(const struct problem *problem, double stiffness_bytes)
{
    return stiffness_bytes > LARGE_STIFFNESS && !mode_traits(problem)->has_inertia &&
           !system_may_touch(problem);
}

void system_drop_stiffness(struct system *system, bool *kept)
{
    system->kept = kept;
    blocks_drop(&system->stiffness, kept);
}

/* x = B^T M u, and zero on the kept pieces. The caller frees it. */
static double *unknowns_of(const struct system *system, const double *coefficients)
{
    double *unknowns = allocate(blocks_order(&system->reduced), sizeof *unknowns);
    for (size_t p = 0; p < system->space->piece_count; p++) {
        if (system->kept[p])
            continue;
        const struct piece *piece = &system->space->pieces[p];
        double weighted[MAX_LOCAL];
        system_weigh(system, p, coefficients + piece->offset, weighted);
        dense_apply(system->locals[p].unknowns, 2 * piece->terms, system->locals[p].basis, weighted,
                    unknowns + system->reduced.offset[p], NULL, NULL);
    }
    return unknowns;
}

/* forces += M B y, but for the kept pieces. */
static void add_forces(const struct system *system, const double *on_unknowns, double *forces)
{
    for (size_t p = 0; p < system->space->piece_count; p++) {
        if (system->kept[p])
            continue;
        const struct piece *piece = &system->space->pieces[p];
        double expanded[MAX_LOCAL] = {0}, weighted[MAX_LOCAL];
        dense_apply(system->locals[p].unknowns, 2 * piece->terms, system->locals[p].basis, NULL,
                    NULL, on_unknowns + system->reduced.offset[p], expanded);
        system_weigh(system, p, expanded, weighted);
        dense_add(2 * piece->terms, 1, weighted, forces + piece->offset);
    }
}

void system_multiply(const struct system *system, const double *coefficients, double *forces)
{
    blocks_multiply(&system->stiffness, coefficients, forces);
    if (!system->kept)
        return;

    double *unknowns = unknowns_of(system, coefficients);
    double *on_unknowns = allocate(blocks_order(&system->reduced), sizeof *on_unknowns);
    blocks_multiply(&system->reduced, unknowns, on_unknowns);
    add_forces(system, on_unknowns, forces);
    free(on_unknowns);
    free(unknowns);
}

double *system_driving_force(const struct system *system, enum load_group group)
{
    const size_t count = system->space->coefficient_count;
    double *loads = allocate(count, sizeof *loads),
           *driving = allocate(blocks_order(&system->reduced), sizeof *driving);
    system_multiply(system, system->lift[group], loads);
    for (size_t c = 0; c < count; c++)
        loads[c] = system->force[group][c] - loads[c];
    system_restrict(system, loads, driving);
    free(loads);
    return driving;
}
