/* From the PUM to PD: the table `nodes`, with the PUM's motion at each. */
#ifndef PUMPD_COUPLE_TRANSFER_H
#define PUMPD_COUPLE_TRANSFER_H

#include "lib/base/table.h"
#include "lib/couple/plan.h"

/* An empty one, which the caller frees. */
struct table *nodes_new(void);

void nodes_add_window(struct table *nodes, const struct problem *problem,
                      const struct lattice *lattice, size_t window);

/* Those of a window that follows the path, or of the whole body. */
void nodes_add_part(struct table *nodes, const struct problem *problem, const struct plan *plan,
                    size_t window);

/* A user's own, which have the columns x and y. */
bool nodes_add_points(struct table *nodes, const struct problem *problem, const struct table *given,
                      struct error *err);

/* Sets the PUM's displacements. In dynamics those are at the step's `start`, and the velocities and
 * the displacements at its end get columns too. */
void nodes_evaluate(struct table *nodes, const struct plan *plan, const struct solution *start,
                    const struct solution *end);

/* Nodes that PD had in the last dynamic step keep its state. */
bool nodes_carry_over(struct table *nodes, const struct table *before, struct error *err);

#endif
