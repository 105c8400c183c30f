/* The region of a window that follows the path, and how deep in it the nodes lie. The collar of
 * such a window is the rim and the nodes within a horizon of it. */
#ifndef PUMPD_PD_BODY_REGION_H
#define PUMPD_PD_BODY_REGION_H

#include "lib/pd/body/body.h"

/* The region of a window: all its lattice but the rim, which is a horizon wide. */
struct turned_box window_region(const struct problem *problem, const struct lattice *lattice);

/* `depths` has 0 for the sites of the rim that hold a node, and UCHAR_MAX for all others. It gets
 * each site's distance from those, in rows and columns. */
void rim_spread_depths(size_t columns, size_t rows, unsigned char *depths);

/* Those of a body's slots. The caller frees them. */
unsigned char *rim_depths(const struct pd_body *body);

#endif
