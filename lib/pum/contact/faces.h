/* The faces of the cracks in a solution with contact: what they do, and where the cover is too
 * coarse for it. */
#ifndef PUMPD_PUM_CONTACT_FACES_H
#define PUMPD_PUM_CONTACT_FACES_H

#include "lib/pum/contact/pressing.h"

/* A point of a crack, in the case's coordinates and units. Slip and shear have the sign of K_II;
 * along a mirror, the opening is the whole body's. */
struct face_sample {
    size_t crack;
    double arc; /* from the crack's first vertex */
    struct vec point;
    double opening, slip, pressure, shear;
    enum touch state;
};

/* At each node on a crack, and at the ends of the spans between nodes of one state; by crack and
 * arc. The caller frees the array. */
size_t faces_sample(const struct pressing *pressing, const struct solution *solution,
                    struct face_sample **samples);

/* Splits cells of the solution's cover where faces overlap between the nodes, and with `fronts`
 * also where they part, begin to slide or slide round a corner. Returns whether it split any; the
 * cover must then be finished, and the space cut anew. */
bool faces_refine(const struct pressing *pressing, struct solution *solution, bool fronts);

#endif
