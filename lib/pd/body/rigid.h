/* Rigid motion of the nodes in one of the scene's parts, or of all if `part` is NONE. */
#ifndef PUMPD_PD_BODY_RIGID_H
#define PUMPD_PD_BODY_RIGID_H

#include "lib/pd/body/state.h"

/* Supports and mirrors do not feel a motion of all nodes, which must be undone in the end. */
void pd_add_motion(const struct pd_body *body, struct pd_state *state, size_t part,
                   struct motion motion, double factor);

/* Takes the mean of up to three motions out of the displacements, and returns it. */
struct motion pd_remove_motions(const struct pd_body *body, struct pd_state *state, size_t part,
                                const struct motion *motions, size_t count);

/* Loads that balance on a part miss that on its nodes by a little; the loaded nodes make it up. */
void pd_balance_loads(struct pd_body *body, size_t part);

#endif
