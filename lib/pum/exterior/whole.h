/* The static solve of the whole body, on a cover that is made for what lies outside the rings. */
#ifndef PUMPD_PUM_EXTERIOR_WHOLE_H
#define PUMPD_PUM_EXTERIOR_WHOLE_H

#include "lib/pum/exterior/cutout.h"
#include "lib/pum/system/equilibrium.h"

/* Borrows the space, owns the rest, and must stay in place. */
struct whole_body {
    struct system system;
    struct equilibrium equilibrium;
    struct columns solutions; /* the coefficients under each group of loads */
};

/* Covers a space that has been begun, and solves on it. The cutouts are in the coordinates of its
 * scene. It must be freed also after a failure. */
bool whole_solve(struct whole_body *whole, struct space *space, struct cutouts cutouts,
                 struct error *err);
void whole_free(struct whole_body *whole);

#endif
