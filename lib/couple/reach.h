/* Where in its window a bond may weaken.
 *
 * Not near the rim, where the exterior's fields hold only for linear material, nor on a clamp. And
 * on a lattice that is weaker than the material, because its horizon is long or there is no
 * strength, only near the tips: new cracks would start too early there. */
#ifndef PUMPD_COUPLE_REACH_H
#define PUMPD_COUPLE_REACH_H

#include "lib/couple/plan.h"

struct window_reach {
    struct pd_body *body;
    unsigned char *depths; /* of each slot, in spacings from the rim */
    bool near_tips_only;
    double strayed; /* the energy of the bonds outside the core, when the cycle began */
};

/* Borrows the bodies, and owns the rest. */
struct reaches {
    size_t count;
    struct window_reach *items;
    bool is_everywhere; /* in the whole body */
};

/* Makes the bodies' nodes damageable. */
struct reaches reaches_new(const struct plan *plan, struct pd *bodies, struct weakened_bonds bonds);
void reaches_free(struct reaches *reaches);

/* Lets the reach follow the cracks. Returns whether a zone has left its core, and notes that as its
 * window's ending. */
bool reaches_follow(struct reaches *reaches, struct plan *plan, struct weakened_bonds bonds);

#endif
