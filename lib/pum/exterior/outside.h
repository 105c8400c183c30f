/* Integrals over the body outside the cutouts. Fields come as a batch of their coefficients. */
#ifndef PUMPD_PUM_EXTERIOR_OUTSIDE_H
#define PUMPD_PUM_EXTERIOR_OUTSIDE_H

#include "lib/pum/exterior/cutout.h"
#include "lib/pum/system/system.h"

/* Borrows the cutouts, which are in the coordinates of the scene, and owns the rest. */
struct outside {
    struct cutouts cutouts;
    struct tiles tiles; /* what the cutouts leave of a system's */
    bool *is_cut;       /* for each piece, whether it may reach into a cutout */
};

struct outside outside_new(const struct system *system, struct cutouts cutouts);
void outside_free(struct outside *outside);

/* The products of the fields in the energy. It leaves the system's `stiffness` as that of the
 * outside. The caller frees the square matrix. */
double *outside_stiffness(const struct outside *outside, struct system *system,
                          struct columns fields);

/* The work of a group's loads on each field. The caller frees the array. */
double *outside_work(const struct outside *outside, const struct space *space,
                     enum load_group group, struct columns fields);

#endif
