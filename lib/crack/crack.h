/* lib/crack: how cracks grow, whichever solver says so.
 *
 * Growth comes in two ways. growth.h traces it in the bonds that PD has lost, and advance.h finds
 * it from K at the tips. Start with either. Both give the branches that are defined here, which
 * growth_join adds to the cracks. trail.h has the paper's own way of tracing. */
#ifndef PUMPD_CRACK_CRACK_H
#define PUMPD_CRACK_CRACK_H

#include "lib/geometry/domain.h"

struct mark {
    struct segment bond;
    double length; /* of crack that its fracture energy pays for */
    double time;
};

/* Borrows the array. */
struct marks {
    size_t count;
    const struct mark *items;
    double horizon, spacing;
    bool reach_tip; /* else they are lost bonds, which end a spacing short of it */
};

/* How far a branch had run at a time. */
struct milestone {
    double time, length;
};

/* Continues an end of a crack, or is a new crack, numbered after the old ones, with `end` 1. */
struct branch {
    size_t crack, end;
    size_t parent; /* the crack that it forks from, or NONE */
    struct polyline path;
    size_t milestone_count;
    struct milestone *milestones;
};

/* Owns everything; a zeroed struct is empty. Parents come before their forks. */
struct growth {
    size_t count;
    struct branch *branches;
};

#endif
