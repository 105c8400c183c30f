/* Steering a tip along a smooth path, of which each solve gives one tangent. */
#ifndef PUMPD_CRACK_BEARING_H
#define PUMPD_CRACK_BEARING_H

#include "lib/geometry/segment.h"
#include "lib/model/material.h"

/* What is known of the path at a tip. At its start, all but the tangent is zero. */
struct bearing {
    struct vec tangent;
    double curvature;       /* the mean over the last step */
    double curvature_slope; /* its change per length */
    double aside;           /* how far the path lies to the left of the tip */
    double last_step;
};

/* After a step, given the direction of the largest hoop stress at its end, and K and T there. */
struct bearing bearing_after(struct bearing before, struct segment step, struct vec hoop_direction,
                             struct intensity k);

/* For a tip that has not moved, but whose load has. */
struct bearing bearing_at_rest(struct vec hoop_direction, struct bearing before);

/* The direction of the next step. */
struct vec bearing_chord(struct bearing bearing, double length);

/* The longest step that follows the path well; may be infinite. */
double bearing_longest_step(struct bearing bearing, struct intensity k);

#endif
