/* The stiffness of the hats over a lattice: the elastic body's, with its supports and mirrors. */
#ifndef PUMPD_PD_SOLVE_HAT_STIFFNESS_H
#define PUMPD_PD_SOLVE_HAT_STIFFNESS_H

#include "lib/pd/solve/hats.h"

/* Per thickness, with two unknowns to a hat. Every node is also held by a spring of `slack` times
 * its share, so that a free body has an inverse. Fills the graph, which the matrix borrows. */
struct blocks hats_stiffness(const struct hats *hats, const struct pd_body *body, double slack,
                             struct block_graph *graph);

#endif
