/* A lattice that several processes share by rows. Each also lays a halo of its neighbours' rows,
 * whose displacements it is sent after every step. */
#ifndef PUMPD_PD_SOLVE_HALO_H
#define PUMPD_PD_SOLVE_HALO_H

#include "lib/pd/kernel/kernel.h"

/* One process's rows of a lattice, [first, end), and the halo on either side of them. */
struct row_share {
    size_t first, end;
    size_t below, above;
};

/* Fails if the rows are too few for so many. */
bool pd_share_rows(const struct problem *problem, const struct lattice *whole,
                   const struct pd_team *team, struct row_share *share, struct error *err);

/* For a body that was laid on a share and its halo. It borrows the team. */
void pd_join_team(struct pd *pd, const struct pd_team *team, struct row_share share);

#endif
