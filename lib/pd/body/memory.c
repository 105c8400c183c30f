#include "lib/pd/body/memory.h"

static void store(const struct pd_body *body, struct pd_state *state, size_t slot, size_t k,
                  struct bond_memory memory)
{
    struct block_memory *block = &state->memory[slot / BLOCK];
    if (!block->armed)
        *block = (struct block_memory){allocate(body->bond_count, sizeof *block->armed),
                                       allocate_aligned(body->bond_count, sizeof *block->bonds)};

    struct bond_lanes *lanes = &block->bonds[k];
    const size_t lane = slot % BLOCK;
    block->armed[k] |= (uint16_t)(1U << lane);
    lanes->yield[lane] = (float)memory.yield;
    lanes->decay[lane] = (float)memory.decay;
    lanes->reached[0][lane] = (float)memory.reached[0];
    lanes->reached[1][lane] = (float)memory.reached[1];
}

void pd_memorize(const struct pd_body *body, struct pd_state *state, size_t slot, size_t k,
                 struct bond_memory memory)
{
    if (!state->memory) {
        state->block_count = body->slots / BLOCK;
        state->memory = allocate(state->block_count, sizeof *state->memory);
    }

    const struct bond_memory from_there = {
        memory.yield, memory.decay, {memory.reached[1], memory.reached[0]}};
    store(body, state, slot, k, memory);
    store(body, state, pd_neighbour(body, slot, k), pd_opposite(body, slot, k), from_there);
}

void pd_disarm(const struct pd_body *body, struct pd_state *state)
{
    for (size_t b = 0; b < state->block_count; b++) {
        struct block_memory *block = &state->memory[b];
        unsigned any = 0;

        for (size_t k = 0; block->armed && k < body->bond_count; k++) {
            const struct bond_lanes *lanes = &block->bonds[k];
            unsigned yielded = 0;
            for (unsigned lane = 0; block->armed[k] && lane < BLOCK; lane++)
                yielded |= (unsigned)(lanes->reached[0][lane] + lanes->reached[1][lane] > 0)
                           << lane;
            block->armed[k] = (uint16_t)yielded;
            any |= yielded;
        }

        if (!any) {
            free(block->armed);
            free(block->bonds);
            *block = (struct block_memory){0};
        }
    }
}

/* A bond to a ghost has one of its halves on this side of the mirror. */
static double dissipated_by(const struct pd_body *body, size_t slot, size_t k,
                            const struct bond_memory *memory)
{
    double sum = cohesion_state(memory, 0, 0).dissipation.dissipated;
    if (!pd_is_ghost(body, pd_neighbour(body, slot, k)))
        sum += cohesion_state(memory, 1, 0).dissipation.dissipated;
    return pd_energy_scale(body) * pd_bond_weight(body, slot, k) * sum / 2;
}

void pd_list_weakened(const struct pd_body *body, const struct pd_state *state,
                      struct weakened_bonds *bonds)
{
    for (size_t b = 0; !body->law.cohesive && b < state->lost_count; b++) {
        const struct lost_bond *lost = &state->lost[b];
        const size_t node = pd_is_ghost(body, lost->slots[0]);
        const struct segment ends = {pd_point(body, lost->slots[node]),
                                     pd_point(body, lost->slots[!node])};
        APPEND(bonds->items, bonds->count,
               (struct weakened_bond){ends, .horizon = body->law.horizon,
                                      .energy = lost->energy * pd_own_share(body, lost)});
    }

    for (size_t slot = body->own[0] * body->stride; slot < body->own[1] * body->stride; slot++)
        for (size_t k = 0; pd_block_memory(state, slot) && k < body->bond_count; k++) {
            if (!pd_is_armed(state, slot, k) || !pd_lists_bond(body, slot, k))
                continue;

            const struct bond_memory memory = pd_recall(state, slot, k);
            const struct segment ends = {pd_point(body, slot),
                                         pd_point(body, pd_neighbour(body, slot, k))};
            const struct vec stretch = sub(pd_displacement(state, pd_neighbour(body, slot, k)),
                                           pd_displacement(state, slot));
            if (bond_has_yielded(&memory))
                APPEND(bonds->items, bonds->count,
                       (struct weakened_bond){ends, memory, body->law.horizon,
                                              dissipated_by(body, slot, k, &memory),
                                              dot(stretch, sub(ends.b, ends.a)) < 0});
        }
}
