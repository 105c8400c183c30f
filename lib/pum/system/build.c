/* The steps that build a system, in their order. */
#include "lib/pum/system/system.h"

#include "lib/base/memory.h"
#include "lib/pum/system/footprint.h"

#include <string.h>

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

void system_integrate(struct system *system, const struct space *space, struct tiles tiles)
{
    *system = (struct system){.space = space,
                              .tiles = tiles,
                              .locals = allocate(space->piece_count, sizeof(struct local))};
    share_out_masses(system);
    system_assemble(system);
}

void system_begin(struct system *system, const struct space *space)
{
    memory_require(pum_footprint(space), "the PUM solve", "lower pum level, degree or refine");
    system_integrate(system, space, tiles_build(space));
    for (size_t g = 0; g < GROUP_COUNT; g++) {
        system->force[g] = allocate(space->coefficient_count, sizeof(double));
        system->lift[g] = allocate(space->coefficient_count, sizeof(double));
    }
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

void system_reload(struct system *system)
{
    for (size_t g = 0; g < GROUP_COUNT; g++)
        memset(system->force[g], 0, system->space->coefficient_count * sizeof(double));
    system_load(system);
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
    system_free_pads(system);
    free(system->support_pieces);
    *system = (struct system){0};
}
