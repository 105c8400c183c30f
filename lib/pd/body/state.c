#include "lib/pd/body/state.h"

#include <string.h>

struct pd_state pd_state_new(size_t slots)
{
    struct pd_state state = {0};
    for (size_t axis = 0; axis < 2; axis++) {
        state.u[axis] = allocate_aligned(slots, sizeof(double));
        state.v[axis] = allocate_aligned(slots, sizeof(double));
    }
    return state;
}

static void *duplicate_aligned(const void *items, size_t count, size_t size)
{
    return memcpy(allocate_aligned(count, size), items, count * size);
}

struct pd_state pd_state_copy(const struct pd_body *body, const struct pd_state *state)
{
    struct pd_state copy = *state;

    for (size_t axis = 0; axis < 2; axis++) {
        copy.u[axis] = duplicate_aligned(state->u[axis], body->slots, sizeof(double));
        copy.v[axis] = duplicate_aligned(state->v[axis], body->slots, sizeof(double));
    }

    copy.memory = state->memory ? allocate(state->block_count, sizeof *copy.memory) : NULL;
    for (size_t b = 0; state->memory && b < state->block_count; b++) {
        const struct block_memory *block = &state->memory[b];
        if (block->armed)
            copy.memory[b] = (struct block_memory){
                duplicate(block->armed, body->bond_count, sizeof *block->armed),
                duplicate_aligned(block->bonds, body->bond_count, sizeof *block->bonds)};
    }

    copy.lost = NULL;
    copy.lost_count = 0;
    for (size_t b = 0; b < state->lost_count; b++)
        APPEND(copy.lost, copy.lost_count, state->lost[b]);
    copy.noted = duplicate(state->noted, pd_word_count(body), sizeof *state->noted);
    return copy;
}

void pd_state_free(struct pd_state *state)
{
    for (size_t axis = 0; axis < 2; axis++) {
        free(state->u[axis]);
        free(state->v[axis]);
    }
    for (size_t b = 0; b < state->block_count; b++) {
        free(state->memory[b].armed);
        free(state->memory[b].bonds);
    }
    free(state->memory);
    free(state->lost);
    free(state->noted);
    *state = (struct pd_state){0};
}

void pd_mirror_motion(const struct pd_body *body, struct pd_state *state)
{
    const bool shifted = state->removed.turn != 0 || !same_point(state->removed.shift, vec(0, 0));
    for (const struct ghost *ghost = body->ghosts;
         ghost && ghost != body->ghosts + body->ghost_count; ghost++) {
        struct vec u = ghost_image(ghost, pd_displacement(state, ghost->twin));
        if (shifted)
            u = add(u,
                    sub(ghost_image(ghost, motion_at(state->removed, pd_point(body, ghost->twin))),
                        motion_at(state->removed, pd_point(body, ghost->slot))));
        for (size_t axis = 0; axis < 2; axis++) {
            state->u[axis][ghost->slot] = component(u, axis);
            state->v[axis][ghost->slot] = 0;
        }
        if (body->damageable)
            body->damageable[ghost->slot] = body->damageable[ghost->twin];
    }
}
