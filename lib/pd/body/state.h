/* How a body has moved, and what that has done to its bonds. */
#ifndef PUMPD_PD_BODY_STATE_H
#define PUMPD_PD_BODY_STATE_H

#include "lib/pd/body/body.h"

struct lost_bond {
    size_t slots[2];
    double energy, time; /* per thickness */
};

/* One bond of each slot of a block; see struct bond_memory. */
struct bond_lanes {
    float yield[BLOCK], decay[BLOCK], reached[2][BLOCK];
};

/* For each bond of a block's slots: a bit for each that is armed, and their memory. See memory.h.
 */
struct block_memory {
    uint16_t *armed;
    struct bond_lanes *bonds;
};

/* Owns its arrays; a zeroed struct may be freed. */
struct pd_state {
    double *u[2], *v[2];   /* of each slot */
    struct motion removed; /* taken out of `u` for the time being */

    size_t block_count;
    struct block_memory *memory; /* of each block; NULL until a bond is armed */

    size_t lost_count;
    struct lost_bond *lost;
    uint16_t *noted; /* the body's `intact`, as it was when they were last listed */
    bool warned_of_pressure;
};

/* At rest. */
struct pd_state pd_state_new(size_t slots);
struct pd_state pd_state_copy(const struct pd_body *body, const struct pd_state *state);
void pd_state_free(struct pd_state *state);

/* Brings the ghosts up to date with their nodes. */
void pd_mirror_motion(const struct pd_body *body, struct pd_state *state);

static inline struct vec pd_displacement(const struct pd_state *state, size_t slot)
{
    return vec(state->u[0][slot], state->u[1][slot]);
}

/* The share of a bond's energy that is on this side of the mirrors. */
static inline double pd_own_share(const struct pd_body *body, const struct lost_bond *bond)
{
    return pd_is_ghost(body, bond->slots[0]) || pd_is_ghost(body, bond->slots[1]) ? 0.5 : 1;
}

#endif
