#include "lib/couple/exchange.h"

#include "lib/couple/opening.h"
#include "lib/couple/pane.h"
#include "lib/pd/kernel/kernel.h"
#include "lib/pd/solve/correction.h"

/* In horizons: a tip this near to the collar of a fixed window has reached it. */
static const double AT_COLLAR = 3;

static bool is_at_collar(const struct pd *pd, struct vec p)
{
    struct hits near = {0};
    bool at_collar = false;
    pd_near(&pd->body, p, AT_COLLAR * pd->body.law.horizon, &near);
    for (size_t h = 0; h < near.count; h++)
        at_collar |= pd->body.collar[near.items[h]];
    free(near.items);
    return at_collar;
}

/* The two halves of a site in the material start together, or not at all. */
static void pair_halves(struct seeds seeds)
{
    for (struct seed *seed = seeds.items; seed + 1 < seeds.items + seeds.count; seed++)
        if (seed->crack == NONE && same_point(seed[0].point, seed[1].point) &&
            (seed[0].advance == 0 || seed[1].advance == 0))
            seed[0].advance = seed[1].advance = seed[0].zone.bridged = seed[1].zone.bridged = 0;
}

/* Returns the energy that leaves the zones. */
static double move_seeds(struct exchanger *x)
{
    const struct seeds seeds = x->plan->seeds;
    double released = 0;
    for (size_t s = 0; s < seeds.count; s++) {
        struct seed *seed = &seeds.items[s];
        seed->zone.leads = seed->window == x->leader;
        if (seed->window == NONE)
            continue;
        const struct pd *pd = x->panes[seed->window].pd;
        if (!pd->body.law.cohesive && !pane_seed_grows(seed, &x->fronts[s], pd))
            x->fronts[s].weakened = 0;
        released += front_move_seed(&x->fronts[s], &pd->body.law, seed, x->cracks);
        if (pd->body.scene->problem->has_window && seed->advance > 0 &&
            is_at_collar(pd, along(seed->point, seed->guide, seed->advance)))
            x->plan->windows[seed->window].ending = ENDING_COLLAR;
    }
    pair_halves(seeds);
    return released;
}

static void weigh_leader(const struct exchanger *x, struct feedback *feedback)
{
    const struct pane *leader = &x->panes[x->leader];
    feedback->load = x->load * leader->factor;
    for (size_t s = 0; s < x->plan->seeds.count; s++)
        feedback->leads |= x->plan->seeds.items[s].zone.leads;
    if (!feedback->leads) /* its crack has just gone through */
        return;

    struct vec *change = NULL;
    if (leader->taken - leader->measured > TELLING * leader->stored / 2) {
        change = pd_bond_forces(leader->pd);
        for (size_t slot = 0; slot < leader->pd->body.slots; slot++)
            change[slot] = sub(scale(change[slot], 1 / leader->factor), leader->forces[slot]);
    }
    feedback->opening = opening_weigh(leader->pd, change, &feedback->weights);
    free(change);
}

/* The forces go with the cracks as they will be once the growth has been joined to them. */
static bool find_forces(const struct exchanger *x, struct feedback *feedback, struct error *err)
{
    const struct body *body = &x->panes[0].pd->body.scene->problem->body;
    struct polylines grown = polylines_copy(x->cracks);
    struct growth growth = seeds_growth(x->plan->seeds, grown.count);
    const bool ok = growth_join(&grown, &growth, body, 0, err);
    for (size_t w = 0; ok && w < x->plan->window_count; w++)
        pd_add_corrections(x->panes[w].pd, &grown, &feedback->forces);
    feedback->length = cracks_length(&grown);
    growth_free(&growth);
    polylines_free(&grown);
    return ok;
}

static bool exchange_both_ways(struct exchanger *x, struct feedback *feedback,
                               struct agreement *agreement, struct error *err)
{
    if (!settle_windows(x, err))
        return false;
    settle_choose_leader(x);
    *agreement = settle_judge(x);

    const double settled_factor = x->panes[x->leader].factor;
    if (agreement->settled && x->plan->orders.reach > 0 && !stride_on(x, err))
        return false;
    agreement->push = x->panes[x->leader].factor / settled_factor;
    agreement->released = move_seeds(x);
    weigh_leader(x, feedback);
    return true;
}

/* Without feedback there is no equilibrium to settle on, and no zone to remember. */
static bool stride_alone(struct exchanger *x, struct error *err)
{
    for (size_t w = 0; w < x->plan->window_count; w++)
        if (!stride_window(x, w, x->panes[w].stride, err))
            return false;
    move_seeds(x);
    for (size_t s = 0; s < x->plan->seeds.count; s++)
        x->plan->seeds.items[s].zone = (struct zone){0};
    return true;
}

bool exchange_run(struct plan *plan, struct pd *windows, const struct polylines *cracks,
                  double load, struct feedback *feedback, struct agreement *agreement,
                  struct error *err)
{
    *feedback = (struct feedback){.load = load, .length = cracks_length(cracks)};
    *agreement = (struct agreement){.settled = true, .push = 1, .taken = seeds_taken(plan->seeds)};
    if (!plan->window_count)
        return true;

    struct exchanger x = {plan,
                          cracks,
                          allocate(plan->window_count, sizeof(struct pane)),
                          allocate(plan->seeds.count, sizeof(struct zone_front)),
                          0,
                          load};
    for (size_t w = 0; w < plan->window_count; w++)
        pane_open(&x, w, &windows[w]);
    const bool ok =
        (plan->coupling == COUPLING_BOTH_WAYS ? exchange_both_ways(&x, feedback, agreement, err)
                                              : stride_alone(&x, err)) &&
        find_forces(&x, feedback, err);

    for (size_t w = 0; w < plan->window_count; w++) {
        if (ok)
            pd_break_bonds(&windows[w]);
        free(x.panes[w].forces);
    }
    free(x.panes);
    free(x.fronts);
    return ok;
}
