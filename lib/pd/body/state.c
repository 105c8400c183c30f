#include "lib/pd/body/state.h"

struct pd_state pd_state_new(size_t slots)
{
    struct pd_state state = {0};
    for (size_t axis = 0; axis < 2; axis++) {
        state.u[axis] = allocate_aligned(slots, sizeof(double));
        state.v[axis] = allocate_aligned(slots, sizeof(double));
    }
    return state;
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
