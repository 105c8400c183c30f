/* The solutions that a static solve keeps, of which that at any load is a sum; see statics.h. */
#ifndef PUMPD_PUM_SUPERPOSITION_H
#define PUMPD_PUM_SUPERPOSITION_H

#include "lib/pum/results/results.h"
#include "lib/pum/system/equilibrium.h"

/* Owns everything but the problem, and must stay in place. It starts zeroed but for the space of
 * its solution, and must be freed also after a failure. */
struct statics {
    struct solution solution; /* at the present load */
    struct results results;   /* likewise */
    struct system system;
    struct equilibrium equilibrium;
    double *unit;     /* coefficients of the scaled loads alone, at load factor 1 */
    double *constant; /* those of the constant loads alone; NULL without any */
    struct intensity *unit_intensities, *constant_intensities; /* the latter are zero without any */
    double unit_noise;           /* a smaller K at load factor 1 is the method's error */
    bool keeps_pins;             /* as they are laid for load factor 1, whatever the load */
    struct error failure;        /* why a value that was handed out is no solution; else empty */
    double *added_loads, *added; /* the forces and the response to them; NULL without any */

    /* With contact; else NULL. The coefficients above are then those of a body on which nothing
     * touches, and the intensities are NULL. */
    struct closure *closure;
    size_t aim_count;  /* may be set beforehand, with the aims; else the one aim is 1 */
    double aims[2];    /* the load factors for whose contact the cover is refined */
    double open_noise; /* unit_noise but for the error at closed tips */
};

/* coefficients = load * unit + constant, with or without the response to the added forces. */
void statics_superpose(const struct statics *statics, double load, bool with_added,
                       double *coefficients);

#endif
