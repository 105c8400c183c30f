#include "lib/pd/solve/halo.h"

/* The rows that a rank borrows from each neighbour: enough for their bonds, gains and loads to be
 * the owner's own as far as its rows can feel them. Contact fits its normals to lost bonds further
 * off. */
static size_t halo_rows(const struct problem *problem)
{
    const size_t horizons = problem->has_contact ? 4 : problem_is_state_based(problem) ? 3 : 2;
    return horizons * (size_t)ceil(problem->pd.ratio) + 2;
}

static void exchange_halo(struct pd *pd)
{
    const size_t halo = halo_rows(pd->body.scene->problem), count = halo * pd->body.stride;
    for (size_t axis = 0; axis < 2; axis++) {
        double *first = pd->state.u[axis] + pd->body.own[0] * pd->body.stride,
               *end = pd->state.u[axis] + pd->body.own[1] * pd->body.stride;
        pd->team->shift(first, end, count, -1);
        pd->team->shift(end - count, pd->body.own[0] > pd->body.pad ? first - count : first, count,
                        1);
    }
    pd_rescale(pd, pd->body.pad, pd->body.own[0]);
    pd_rescale(pd, pd->body.own[1], pd->body.pad + pd->body.rows);
}

bool pd_share_rows(const struct problem *problem, const struct lattice *whole,
                   const struct pd_team *team, struct row_share *share, struct error *err)
{
    const size_t halo = halo_rows(problem), rank = team->rank, ranks = team->size;

    *share = (struct row_share){.first = whole->rows * rank / ranks,
                                .end = whole->rows * (rank + 1) / ranks,
                                .below = rank > 0 ? halo : 0,
                                .above = rank + 1 < ranks ? halo : 0};
    return ranks == 1 || whole->rows / ranks >= halo ||
           FAIL(err, "%zu rows of nodes are too few for %zu ranks; use at most %zu", whole->rows,
                ranks, most(whole->rows / halo, 1));
}

void pd_join_team(struct pd *pd, const struct pd_team *team, struct row_share share)
{
    if (team->size == 1)
        return;
    pd->body.own[0] += share.below;
    pd->body.own[1] -= share.above;
    pd->body.split = true;
    pd->team = team;
    pd->exchange = exchange_halo;
}
