/* Sites: the places where the PUM's stress says that a new crack could start. PD decides whether
 * one does. A site is a local maximum of the largest principal stress, along the boundary or in the
 * material. */
#ifndef PUMPD_PUM_RESULTS_SITES_H
#define PUMPD_PUM_RESULTS_SITES_H

#include "lib/pum/field/solution.h"

struct site {
    struct vec point, ahead; /* on the boundary or inside; across the largest stress */
    double stress;           /* the largest principal one, half a horizon inside */
    double breadth;          /* how far from it the boundary is stressed nearly as much */
};

/* Owns its array. */
struct sites {
    size_t count;
    struct site *items;
};

/* The most stressed ones, in that order; none if the material has no strength. The horizon is the
 * finest detail that counts. */
struct sites sites_find(const struct solution *solution, double horizon);

#endif
