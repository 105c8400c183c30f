/* Arming bonds: giving those that are near to yielding their yield force, from the stress round
 * them (cohesion.h).
 *
 * A node's stress is that of the strain which fits the stretches of all its bonds best, weakened or
 * not, with the dilatation that the node has. A bond takes the mean of its ends. */
#ifndef PUMPD_PD_KERNEL_YIELD_H
#define PUMPD_PD_KERNEL_YIELD_H

#include "lib/base/isa.h"
#include "lib/pd/kernel/system.h"

/* A block is hot if a bond that has not yielded has this force; see cohesion.h for its unit. Any
 * stress of 0.75 of the strength gives some bond the first. The second is below all yield forces,
 * and holds for blocks with memory. */
#define WATCHED 0.5F
#define WATCHED_NEAR_CRACK 0.2F

/* Which bonds to arm: those of nodes above a share of the stress at which bonds yield, if their
 * force is above a share of their yield force. */
struct arming {
    float least_stress, least_force;
    bool hot_only; /* look only at the blocks that the last step found hot */
    bool renews;   /* armed bonds that have not yielded get the present yield force too */
};

/* For the step n of a motion. A bond is armed at 0.8 of its yield force, as it seldom gains the
 * rest in a step. None is that near unless one of its ends is at 0.75 of that stress. */
static inline struct arming arming_in_motion(size_t n)
{
    return (struct arming){
        .least_stress = 0.75F, .least_force = 0.8F, .hot_only = n > 0, .renews = true};
}

/* Returns how many bonds it has found unarmed beyond their yield force. */
typedef size_t arming_function(struct pd *pd, struct arming how);
ISA_DECLARE(arming_function, arm_bonds);

/* The body must be prepared; see pd_prepare. */
static inline size_t pd_arm(struct pd *pd, struct arming how)
{
    return pd->body.law.cohesive ? (*ISA_CHOOSE(arm_bonds))(pd, how) : 0;
}

#endif
