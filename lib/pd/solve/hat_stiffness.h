/* The stiffness of the hats over a lattice: the elastic body's, with its supports and mirrors, and
 * with the bonds and faces that join parted hats. */
#ifndef PUMPD_PD_SOLVE_HAT_STIFFNESS_H
#define PUMPD_PD_SOLVE_HAT_STIFFNESS_H

#include "lib/pd/solve/hats.h"

/* The terms are listed twice: first for the hats that they join, then for their values. Borrows
 * everything. The matrix is per thickness, with two unknowns to a hat. */
struct hat_terms {
    const struct hats *hats;
    const struct pd *pd;
    size_t first;          /* the matrix's node of the first hat */
    struct links *links;   /* in the first pass */
    struct blocks *matrix; /* in the second */
};

/* Every node is also held by a very soft spring, so that a free body has an inverse. */
void hats_add_body(const struct hat_terms *terms);

/* A spring that holds a node. */
void hats_add_anchor(const struct hat_terms *terms, size_t slot, double stiffness);

/* The body's alone. Fills the graph, which the matrix borrows. */
struct blocks hats_stiffness(const struct hats *hats, const struct pd *pd,
                             struct block_graph *graph);

#endif
