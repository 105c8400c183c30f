/* Where cohesive bonds keep their memory. Only a block in which some bond is near to yielding has
 * any, and only those bonds are armed: the others are linear. Both ends of a bond hold the same
 * values, so that every node can sum its bonds by itself. */
#ifndef PUMPD_PD_BODY_MEMORY_H
#define PUMPD_PD_BODY_MEMORY_H

#include "lib/pd/body/state.h"
#include "lib/pd/law/cohesion.h"

/* NULL unless the slot's block has memory. */
static inline const struct block_memory *pd_block_memory(const struct pd_state *state, size_t slot)
{
    return state->memory && state->memory[slot / BLOCK].armed ? &state->memory[slot / BLOCK] : NULL;
}

static inline bool pd_is_armed(const struct pd_state *state, size_t slot, size_t k)
{
    const struct block_memory *block = pd_block_memory(state, slot);
    return block && (block->armed[k] >> slot % BLOCK & 1);
}

/* Of an armed bond. */
static inline struct bond_memory pd_recall(const struct pd_state *state, size_t slot, size_t k)
{
    const struct bond_lanes *lanes = &state->memory[slot / BLOCK].bonds[k];
    const size_t lane = slot % BLOCK;
    return (struct bond_memory){
        lanes->yield[lane], lanes->decay[lane], {lanes->reached[0][lane], lanes->reached[1][lane]}};
}

/* Lost bonds still bear compression, unless the case has contact to do that. */
static inline bool pd_bonds_close(const struct pd_body *body)
{
    return !body->scene->problem->has_contact;
}

/* Whether a bond can have a force. */
static inline bool pd_is_bonded(const struct pd_body *body, const struct pd_state *state,
                                size_t slot, size_t k)
{
    return pd_is_intact(body, slot, k) || (pd_is_armed(state, slot, k) && pd_bonds_close(body));
}

/* Arms a bond at both its ends. */
void pd_memorize(const struct pd_body *body, struct pd_state *state, size_t slot, size_t k,
                 struct bond_memory memory);

/* Disarms the bonds that have not yielded, and frees the blocks that are left with none. */
void pd_disarm(const struct pd_body *body, struct pd_state *state);

/* A bond that has yielded, as it goes from one run to the next. One that the paper's law has lost
 * has no yield force. */
struct weakened_bond {
    struct segment ends;
    struct bond_memory memory;
    double horizon;
    double energy; /* that it has dissipated, per thickness */
    bool is_shut;  /* it is shorter than at rest */
};

static inline double weakened_opening(const struct weakened_bond *bond)
{
    return bond->memory.yield > 0 ? cohesion_opening(&bond->memory) : (double)TAIL_LENGTH;
}

/* Whoever fills it frees `items`. */
struct weakened_bonds {
    size_t count;
    struct weakened_bond *items;
};

/* Appends those that start in the rows which results cover. */
void pd_list_weakened(const struct pd_body *body, const struct pd_state *state,
                      struct weakened_bonds *bonds);

#endif
