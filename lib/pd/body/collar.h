/* The held collar: the outer nodes of a window, which lack bonds and so must be told how to move.
 */
#ifndef PUMPD_PD_BODY_COLLAR_H
#define PUMPD_PD_BODY_COLLAR_H

#include "lib/pd/body/body.h"

/* Its thickness in horizons: one, or two where dilatation doubles the reach of forces. */
double collar_horizons(const struct problem *problem);

/* Whether a point of a window's lattice belongs to the window. */
bool window_holds(const struct problem *problem, const struct lattice *lattice, double i, double j);

/* Whether node (i, j) would feel material outside its window. */
bool collar_holds(const struct problem *problem, const struct lattice *lattice, size_t i, size_t j);

/* The same for each of a user's points: whether the body goes on where the points do not. */
void collar_of_cloud(const struct problem *problem, const struct vec *points, size_t count,
                     double spacing, double *collar);

#endif
