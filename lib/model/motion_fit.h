/* The rigid motion nearest to a field, by least squares. With the motions r and the weights w,
 *
 *     sum over b of (sum of w r_a . r_b) amount_b = sum of r_a . w value
 *
 * Taken out of displacements, it leaves their mean at rest; out of forces, it leaves them in
 * balance. */
#ifndef PUMPD_MODEL_MOTION_FIT_H
#define PUMPD_MODEL_MOTION_FIT_H

#include "lib/geometry/vec.h"

enum { MAX_MOTIONS = 3 };

/* Starts zeroed but for the motions, which it borrows. They have one pivot. A field that is not
 * given at points adds its own integrals to the sums. */
struct motion_fit {
    size_t count;
    const struct motion *motions;
    double gram[MAX_MOTIONS * MAX_MOTIONS]; /* count x count: the sums on the left */
    double moments[MAX_MOTIONS];            /* those on the right */
};

/* Adds a point's value, which is already multiplied by its weight. */
void motion_fit_add(struct motion_fit *fit, struct vec p, double weight, struct vec weighted_value);

/* Of at least one motion. Those that the points cannot tell from the ones before are left out. */
struct motion motion_fit_result(const struct motion_fit *fit);

#endif
