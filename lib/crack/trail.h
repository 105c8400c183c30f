/* The paper's Algorithm 1, which finds growth by following the damage from frame to frame. */
#ifndef PUMPD_CRACK_TRAIL_H
#define PUMPD_CRACK_TRAIL_H

#include "lib/crack/crack.h"
#include "lib/model/problem.h"

/* Starts zeroed, and owns the growth. */
struct damage_trail {
    struct growth growth;
    bool started;
    double time; /* of the last frame */
};

/* The nodes at one time. Borrows the arrays. */
struct damage_frame {
    size_t count;
    const double *x, *y, *damage;
    double time;
};

/* The first frame starts a branch at each tip of the cracks. */
void damage_trail_follow(struct damage_trail *trail, const struct problem *problem,
                         const struct polylines *cracks, const struct damage_frame *frame);

#endif
