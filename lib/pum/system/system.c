#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"
#include "lib/linalg/dense.h"
#include "lib/pum/system/footprint.h"

#include <string.h>

/* Above this many bytes, halving the factor is worth one more pass in each solve. */
static const double LARGE_FACTOR = 48e6;

static void share_out_masses(struct system *system)
{
    const struct space *space = system->space;
    size_t total = 0;
    for (size_t p = 0; p < space->piece_count; p++)
        total += space->pieces[p].terms * space->pieces[p].terms;
    system->masses = allocate(total, sizeof(double));

    double *next = system->masses;
    for (size_t p = 0; p < space->piece_count; p++) {
        system->locals[p].mass = next;
        next += space->pieces[p].terms * space->pieces[p].terms;
    }
}

void system_begin(struct system *system, const struct space *space)
{
    memory_require(pum_footprint(space), "the PUM solve", "lower pum level, degree or refine");
    *system = (struct system){.space = space,
                              .tiles = tiles_build(space),
                              .locals = allocate(space->piece_count, sizeof(struct local))};
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        system->force[g] = allocate(space->coefficient_count, sizeof(double));
        system->lift[g] = allocate(space->coefficient_count, sizeof(double));
    }
    share_out_masses(system);
    system_assemble(system);
    system_load(system);
    system_constrain(system);
    system_narrow(system);
    system_reduce(system);
}

void system_build(struct system *system, const struct space *space)
{
    system_begin(system, space);
    system_hold_pads(system);
}

void system_free(struct system *system)
{
    for (size_t p = 0; p < system->graph.count; p++)
        free(system->locals[p].basis);
    free(system->locals);
    free(system->masses);
    free(system->kept);
    tiles_free(&system->tiles);
    graph_free(&system->graph);
    blocks_free(&system->stiffness);
    blocks_free(&system->reduced);
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        free(system->force[g]);
        free(system->lift[g]);
    }
    free(system->pads.loads.values);
    free(system->pads.constraints.values);
    free(system->pads.mixing.values);
    free(system->contacts);
    *system = (struct system){0};
}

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
    const struct graph *graph = &system->graph;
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

bool *system_supported(const struct system *system)
{
    bool *supported = allocate(system->space->piece_count, sizeof *supported);
    for (size_t c = 0; c < system->contact_count; c++)
        supported[system->contacts[c].piece] = true;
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
        system_may_touch(space->scene.problem)
            ? cholesky_factor(&system->reduced, positions, err)
            : cholesky_factor_compact(&system->reduced, positions, LARGE_FACTOR, err);
    free(positions);
    return factor;
}
