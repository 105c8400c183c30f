/* The review of the zones before windows are placed: which keep their lattice, and which lattice
 * the others and the seeds get. Horizons come from a ladder of powers of two. All lattices have one
 * angle, which is the case's own until its rows would draw a crack towards them. */
#ifndef PUMPD_COUPLE_REVIEW_H
#define PUMPD_COUPLE_REVIEW_H

#include "lib/couple/zones.h"

/* The caller sets the first paragraph, which is borrowed. */
struct review {
    const struct problem *problem;
    struct seeds seeds;
    const bool *wanted; /* for each seed, whether it is to get a window */
    bool faces_touch;
    bool was_whole; /* PD had the whole body in the last cycle */

    struct zones zones;
    size_t *zone_of_seed;
    double coarsest_contact; /* the horizon for what may touch */
};

/* Sheds the zones' wakes, marks the zones that are to retire, and sets the seeds' horizons. The
 * review must be freed also after a failure. */
bool review_zones(struct review *review, struct damage *damage, struct error *err);
void review_free(struct review *review);

#endif
