/* Supports that prescribe only a mean displacement. A pad with the load vector g asks for
 *
 *     g . coefficients = target
 *
 * The lift takes the least change that meets the targets. The unknowns must then stay orthogonal
 * to each basis^T g, and these are made orthonormal: Q = basis^T G mixing. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

/* A share of a squared norm: a pad this close to the others repeats them. */
static const double DEPENDENT = 1e-10;

static void orthonormalize(struct system *system)
{
    struct pads *pads = &system->pads;
    const size_t count = pads->loads.count, n = blocks_order(&system->reduced);
    const struct columns restricted = columns_new(n, count);
    double *gram = allocate(count * count, sizeof *gram);
    for (size_t p = 0; p < count; p++)
        system_restrict(system, columns_at(pads->loads, p), columns_at(restricted, p));
    for (size_t j = 0; j < count; j++)
        for (size_t i = 0; i < count; i++)
            gram[j * count + i] =
                dense_dot(n, columns_at(restricted, i), columns_at(restricted, j));

    pads->mixing = columns_new(count, count);
    pads->mixing.count = count ? dense_orthonormal(count, gram, DEPENDENT, pads->mixing.values) : 0;
    pads->constraints = columns_new(n, pads->mixing.count);
    for (size_t k = 0; k < pads->mixing.count; k++)
        for (size_t p = 0; p < count; p++)
            dense_add(n, columns_at(pads->mixing, k)[p], columns_at(restricted, p),
                      columns_at(pads->constraints, k));
    free(gram);
    free(restricted.values);
}

static void lift_to_targets(struct system *system, enum load_group group)
{
    const struct pads *pads = &system->pads;
    const size_t count = system->space->coefficient_count, n = pads->constraints.length;
    double *gaps = allocate(pads->loads.count, sizeof *gaps),
           *unknowns = allocate(n, sizeof *unknowns);
    for (size_t p = 0; p < pads->loads.count; p++) {
        const struct pad *pad = &system->space->scene.loads.pads[p];
        gaps[p] = (pad->group == group ? pad->target : 0) -
                  dense_dot(count, columns_at(pads->loads, p), system->lift[group]);
    }
    for (size_t k = 0; k < pads->constraints.count; k++)
        dense_add(n, dense_dot(pads->loads.count, columns_at(pads->mixing, k), gaps),
                  columns_at(pads->constraints, k), unknowns);
    system_add_expanded(system, unknowns, system->lift[group]);
    free(unknowns);
    free(gaps);
}

void system_free_pads(struct system *system)
{
    free(system->pads.loads.values);
    free(system->pads.constraints.values);
    free(system->pads.mixing.values);
    system->pads = (struct pads){0};
}

void system_hold_pads(struct system *system)
{
    const struct actions *actions = &system->space->scene.loads;
    system_free_pads(system);
    system->pads.loads = columns_new(system->space->coefficient_count, actions->pad_count);
    for (size_t p = 0; p < actions->pad_count; p++)
        for (size_t t = 0; t < actions->pads[p].count; t++)
            system_add_traction(system->space, &actions->pads[p].tractions[t],
                                columns_at(system->pads.loads, p));

    orthonormalize(system);
    for (enum load_group group = 0; actions->pad_count && group < GROUP_COUNT; group++)
        lift_to_targets(system, group);
}

void system_project(const struct system *system, double *unknowns)
{
    const struct columns constraints = system->pads.constraints;
    for (size_t k = 0; k < constraints.count; k++) {
        const double *constraint = columns_at(constraints, k);
        dense_add(constraints.length, -dense_dot(constraints.length, constraint, unknowns),
                  constraint, unknowns);
    }
}

void system_pad_reactions(const struct system *system, double *residual, double *amounts)
{
    const struct pads *pads = &system->pads;
    const size_t n = pads->constraints.length;
    if (!pads->loads.count)
        return;

    double *restricted = allocate(n, sizeof *restricted);
    system_restrict(system, residual, restricted);
    for (size_t k = 0; k < pads->constraints.count; k++)
        dense_add(pads->loads.count, dense_dot(n, columns_at(pads->constraints, k), restricted),
                  columns_at(pads->mixing, k), amounts);
    for (size_t p = 0; p < pads->loads.count; p++)
        dense_add(pads->loads.length, -amounts[p], columns_at(pads->loads, p), residual);
    free(restricted);
}
