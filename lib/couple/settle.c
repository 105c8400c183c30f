#include "lib/couple/pane.h"

/* A follower's crack runs if it takes this share of a stride at the leader's load. */
static const double RUNNING = 0.6;

/* A follower that closes does not bear on the leader's load as one that grows does: it counts by
 * this share. */
static const double CLOSING = 0.25;

/* A front that has outrun the PUM's tip counts as a mismatch of this share. */
static const double OUTRUN = 0.02;

/* A zone that is new is tried at its first uptake. */
static double uptake_to_hold(const struct pane *pane)
{
    const double first = pane_first_uptake(pane->pd);
    return pane->held < first / 2 ? first : pane->held;
}

bool settle_windows(struct exchanger *x, struct error *err)
{
    const struct orders *orders = &x->plan->orders;
    double lowest = 1, highest = 1;
    if (!orders->prescribed) {
        struct pane *pane = &x->panes[x->leader];
        const double held = uptake_to_hold(pane);
        if (!pane_relax(x, x->leader, (struct path_constraint){held, held, 0, orders->ceiling},
                        err))
            return false;
        lowest = pane->factor * (1 - SLACK);
        highest = pane->factor * (1 + TOGETHER);
    }

    for (size_t w = 0; w < x->plan->window_count; w++) {
        struct pane *pane = &x->panes[w];
        const double held = uptake_to_hold(pane);
        const double first = pane_first_uptake(pane->pd);
        const bool starting = orders->prescribed && pane->held < (1 - REACHED) * first;
        const struct path_constraint following = {held, starting ? first : held + pane->stride,
                                                  lowest, highest};
        if ((orders->prescribed || w != x->leader) && !pane_relax(x, w, following, err))
            return false;
        pane_measure(pane);
        pane_read_fronts(x, w);
    }
    return true;
}

void settle_choose_leader(struct exchanger *x)
{
    const bool prescribed = x->plan->orders.prescribed;
    double lowest = x->panes[x->leader].factor * (prescribed ? 1 : 1 - SLACK) * (1 - 1e-3);
    for (size_t w = 0; w < x->plan->window_count; w++) {
        const struct pane *pane = &x->panes[w], *leader = &x->panes[x->leader];
        const bool runs = pane->taken - uptake_to_hold(pane) > RUNNING * pane->stride;
        const bool changes_more = (pane->taken - pane->held) * leader->stored >
                                  (leader->taken - leader->held) * pane->stored;
        if (changes_more && (prescribed || runs))
            x->leader = w;
    }
    for (size_t w = 0; w < x->plan->window_count; w++)
        if (x->panes[w].factor < lowest) {
            lowest = x->panes[w].factor;
            x->leader = w;
        }
}

/* By what share of the load PD and the PUM differ. A change in the energy that a window has taken
 * changes its compliance by about that change over its elastic energy. */
static double mismatch_of(const struct exchanger *x)
{
    double mismatch = fabs(x->panes[x->leader].factor - 1);
    for (size_t w = 0; w < x->plan->window_count; w++) {
        const struct pane *pane = &x->panes[w];
        const double change = pane->stored > 0 ? (pane->taken - pane->held) / pane->stored / 2 : 0;
        mismatch = higher(mismatch, higher(change, -change * (w == x->leader ? 1 : CLOSING)));
    }
    return mismatch;
}

struct agreement settle_judge(const struct exchanger *x)
{
    const struct seeds seeds = x->plan->seeds;
    struct agreement agreement = {.mismatch = mismatch_of(x), .taken = seeds_taken(seeds)};
    bool outrun = false;
    for (size_t s = 0; s < seeds.count; s++) {
        const size_t w = seeds.items[s].window;
        if (w == NONE)
            continue;
        const struct law *law = &x->panes[w].pd->body.law;
        outrun |= front_is_far(&x->fronts[s], law->horizon);
        agreement.growing |= pane_seed_grows(&seeds.items[s], &x->fronts[s], x->panes[w].pd);
    }
    const double mismatch = higher(agreement.mismatch, outrun ? OUTRUN : 0);
    agreement.settled = mismatch <= x->plan->orders.tolerance;
    return agreement;
}
