/* The collar: the outer nodes of a window, which move as the PUM says. */
#ifndef PUMPD_COUPLE_COLLAR_H
#define PUMPD_COUPLE_COLLAR_H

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

/* In a window that follows the path, the collar is the rim (windows.h) and the nodes within a
 * horizon of it. `depths` has 0 for the sites of the rim that hold a node, and UCHAR_MAX for all
 * others. It gets each site's distance from those, in rows and columns. */
void rim_spread_depths(size_t columns, size_t rows, unsigned char *depths);

/* Those of a body's slots. The caller frees them. */
unsigned char *rim_depths(const struct pd_body *body);

#endif
