#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* Above this many bytes, halving the factor is worth one more pass in each solve. */
static const double LARGE_FACTOR = 48e6;

static void reduce_block(const struct system *system, size_t i, size_t j)
{
    const struct local *row = &system->locals[i], *column = &system->locals[j];
    const size_t height = blocks_size(&system->stiffness, i),
                 width = blocks_size(&system->stiffness, j);
    double half[MAX_LOCAL * MAX_LOCAL];
    memset(half, 0, column->unknowns * height * sizeof *half);
    dense_product(&(struct product){column->unknowns, height, width, column->basis,
                                    blocks_at(&system->stiffness, i, j), half, column->unknowns,
                                    height, column->unknowns, 1, false});
    dense_product(&(struct product){row->unknowns, column->unknowns, height, row->basis, half,
                                    blocks_at(&system->reduced, i, j), row->unknowns,
                                    column->unknowns, row->unknowns, 1, false});
}

void system_reduce(struct system *system)
{
    const struct block_graph *graph = &system->graph;
    size_t *sizes = allocate(graph->count, sizeof *sizes);
    for (size_t p = 0; p < graph->count; p++)
        sizes[p] = system->locals[p].unknowns;
    blocks_free(&system->reduced);
    system->reduced = blocks_new(graph, sizes);
    OMP(parallel for schedule(dynamic, 16))
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i; e++)
            reduce_block(system, i, graph->neighbours[e]);
    free(sizes);
}

void system_restrict(const struct system *system, const double *loads, double *unknowns)
{
    memset(unknowns, 0, blocks_order(&system->reduced) * sizeof *unknowns);
    for (size_t p = 0; p < system->graph.count; p++) {
        const struct piece *piece = &system->space->pieces[p];
        dense_apply(system->locals[p].unknowns, 2 * piece->terms, system->locals[p].basis,
                    loads + piece->offset, unknowns + system->reduced.offset[p], NULL, NULL);
    }
}

void system_add_expanded(const struct system *system, const double *unknowns, double *coefficients)
{
    for (size_t p = 0; p < system->graph.count; p++) {
        const struct piece *piece = &system->space->pieces[p];
        dense_apply(system->locals[p].unknowns, 2 * piece->terms, system->locals[p].basis, NULL,
                    NULL, unknowns + system->reduced.offset[p], coefficients + piece->offset);
    }
}

void system_expand(const struct system *system, const double *unknowns, double scaled,
                   double constant, double *coefficients)
{
    for (size_t c = 0; c < system->space->coefficient_count; c++)
        coefficients[c] =
            scaled * system->lift[GROUP_SCALED][c] + constant * system->lift[GROUP_CONSTANT][c];
    system_add_expanded(system, unknowns, coefficients);
}

void system_weigh(const struct system *system, size_t piece, const double *coefficients,
                  double *weighted)
{
    const size_t terms = system->space->pieces[piece].terms;
    for (size_t k = 0; k < 2 * terms; k++)
        weighted[k] = dense_dot(terms, system->locals[piece].mass + k % terms * terms,
                                coefficients + k / terms * terms);
}

bool *system_supported(const struct system *system)
{
    bool *supported = allocate(system->space->piece_count, sizeof *supported);
    for (size_t c = 0; c < system->support_piece_count; c++)
        supported[system->support_pieces[c].piece] = true;
    return supported;
}

bool system_may_touch(const struct problem *problem)
{
    bool oneway = false;
    for (size_t k = 0; k < problem->load_count; k++)
        oneway |= problem->loads[k].oneway;
    return problem->has_contact || oneway;
}

struct cholesky *system_factor(const struct system *system, struct error *err)
{
    const struct space *space = system->space;
    struct position *positions = allocate(space->piece_count, sizeof *positions);
    for (size_t p = 0; p < space->piece_count; p++) {
        const struct cell cell = space->cover.leaves[space->pieces[p].patch];
        const struct vec centre = box_centre(cell_box(cell));
        positions[p] = (struct position){{centre.x, centre.y, cell.level}};
    }
    struct cholesky *factor =
        system->stays_whole || system_may_touch(space->scene.problem)
            ? cholesky_factor(&system->reduced, positions, err)
            : cholesky_factor_compact(&system->reduced, positions, LARGE_FACTOR, err);
    free(positions);
    return factor;
}
