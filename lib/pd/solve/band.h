/* The band of nodes whose bonds may soften, and what those bonds do to a line through it. */
#ifndef PUMPD_PD_SOLVE_BAND_H
#define PUMPD_PD_SOLVE_BAND_H

#include "lib/pd/kernel/system.h"

/* Makes the nodes within `width` of a line damageable, but for the collar's. After the first call,
 * all other nodes are linear. A width of one horizon holds every bond that crosses the line.
 *
 * If the band `confines`, the bonds that do not cross the line yield but never weaken, so that the
 * crack cannot hop to the next row of nodes. Where two bands overlap, neither confines. */
void pd_add_band(struct pd *pd, const struct polyline *line, double width, bool confines);

/* A bond that crosses a line. Energies are per thickness. */
struct crossing {
    double arc;              /* along the line */
    double capacity, energy; /* when it is lost, and now */
    double dissipated;       /* see struct dissipation */
    bool weakening, lost;    /* past its peak; past its breaking point */
};

/* Owns its array. */
struct crossings {
    size_t count;
    struct crossing *items;
};

/* The intact bonds between damageable nodes that cross the line. */
struct crossings pd_crossings(const struct pd *pd, const struct polyline *line);

#endif
