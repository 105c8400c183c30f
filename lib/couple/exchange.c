#include "lib/couple/exchange.h"

#include "lib/couple/front.h"
#include "lib/couple/opening.h"
#include "lib/pd/correction.h"
#include "lib/pd/kernel.h"

#include <string.h>

/* A follower may bear this share less than the leader's load before it must take more energy. If it
 * holds its energy at up to the second share more, it may be the leader's equal. */
static const double SLACK = 0.005, TOGETHER = 0.03;

/* A zone that had closed behind the tip takes this share more in a stride, until it is back there.
 */
static const double REOPENING = 0.4;

/* Near an obstacle, a stride takes at most this share of the energy that is left. */
static const double OF_REMAINING = 0.3;

/* A follower's crack runs if it takes this share of a stride at the leader's load. */
static const double RUNNING = 0.6;

/* A follower that closes does not bear on the leader's load as one that grows does: it counts by
 * this share. */
static const double CLOSING = 0.25;

/* A front that has outrun the PUM's tip counts as a mismatch of this share. */
static const double OUTRUN = 0.02;

/* A window has reached an uptake if it is within this share of a stride. */
static const double REACHED = 0.05;

/* A change of uptake below this share of the window's elastic energy is lost in the residual. */
static const double TELLING = 0.005;

/* The opening is weighed by how the forces change over this last share of a stride. */
static const double LAST_STRETCH = 0.25;

/* In horizons: a tip this near to the collar of a fixed window has reached it. */
static const double AT_COLLAR = 3;

/* A window in the course of an exchange. Energies are per thickness. */
struct pane {
    struct pd *pd;
    double held, stride;  /* of its zones */
    double taken, stored; /* by its bonds: for good, and elastically */
    double factor;        /* on the PUM's load */
    struct vec *forces;   /* of its bonds when last measured, scaled to the PUM's load */
    double measured;      /* the uptake then */
};

struct exchanger {
    struct plan *plan;
    const struct polylines *cracks;
    struct pane *panes;
    struct front *fronts; /* for each seed */
    size_t leader;
    double load;
};

/* Shares the window's uptake among its seeds. */
static void read_fronts(struct exchanger *x, size_t w)
{
    const struct seeds seeds = x->plan->seeds;
    double crossing = 0;
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].window == w) {
            x->fronts[s] = front_read(x->panes[w].pd, &seeds.items[s], x->cracks);
            crossing += x->fronts[s].taken;
        }
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].window == w)
            seeds.items[s].zone.taken =
                crossing > 0 ? x->panes[w].taken * x->fronts[s].taken / crossing : 0;
}

/* The plan goes by the material's toughness, but a case may give PD another. */
static double toughness_ratio(const struct pd *pd)
{
    return pd->law.toughness / pd->scene->problem->material.toughness;
}

static double first_uptake(const struct pd *pd)
{
    return toughness_ratio(pd) * seed_first_uptake(pd->scene->problem, pd->law.horizon);
}

static void open_pane(struct exchanger *x, size_t w, struct pd *pd)
{
    const struct seeds seeds = x->plan->seeds;
    struct pane *pane = &x->panes[w];
    *pane = (struct pane){.pd = pd, .factor = 1};
    for (struct seed *seed = seeds.items; seed != seeds.items + seeds.count; seed++) {
        if (seed->window != w)
            continue;
        front_lay_band(pd, seed, x->cracks);
        seed->stride *= toughness_ratio(pd);
        pane->held += seed->zone.taken;
        pane->stride += seed->stride;
        x->leader = seed->zone.leads ? w : x->leader;
    }
}

/* The restraint's factors are on the PUM's load. */
static bool relax(struct exchanger *x, size_t w, struct restraint restraint, struct error *err)
{
    struct pane *pane = &x->panes[w];
    struct relaxation result;
    restraint.lowest /= pane->factor;
    restraint.highest /= pane->factor;
    if (!pd_relax_restrained(pane->pd, x->load * pane->factor, restraint, &result, err))
        return false;
    pane->factor *= result.factor;
    pane->taken = result.taken;
    x->plan->windows[w].ending = result.ending;
    report_note("window %zu: %zu steps of relaxation to load %g", w, result.steps,
                x->load * pane->factor);
    return true;
}

static void measure(struct pane *pane)
{
    const struct pd *pd = pane->pd;
    free(pane->forces);
    pane->forces = pd_bond_forces(pane->pd);
    pane->measured = pane->taken;
    pane->stored = 0;
    for (size_t slot = 0; slot < pd->slots; slot++) {
        pane->stored -= dot(pane->forces[slot], pd_displacement(pd, slot)) / 2;
        pane->forces[slot] = scale(pane->forces[slot], 1 / pane->factor);
    }
}

static bool has_reached(const struct pane *pane, double uptake)
{
    return pane->taken > uptake - REACHED * pane->stride;
}

/* A zone that is new is tried at its first uptake. */
static double uptake_to_hold(const struct pane *pane)
{
    const double first = first_uptake(pane->pd);
    return pane->held < first / 2 ? first : pane->held;
}

/* Relaxes the leader at its uptake, and the others at its load. Where the load is prescribed, that
 * goes for all. No window takes more than a stride, and a large load step does not carry one past
 * the start of its growth. */
static bool settle(struct exchanger *x, struct error *err)
{
    const struct orders *orders = &x->plan->orders;
    double lowest = 1, highest = 1;
    if (!orders->prescribed) {
        struct pane *pane = &x->panes[x->leader];
        const double held = uptake_to_hold(pane);
        if (!relax(x, x->leader, (struct restraint){held, held, 0, orders->ceiling}, err))
            return false;
        lowest = pane->factor * (1 - SLACK);
        highest = pane->factor * (1 + TOGETHER);
    }

    for (size_t w = 0; w < x->plan->window_count; w++) {
        struct pane *pane = &x->panes[w];
        const double held = uptake_to_hold(pane);
        const double first = first_uptake(pane->pd);
        const bool starting = orders->prescribed && pane->held < (1 - REACHED) * first;
        const struct restraint following = {held, starting ? first : held + pane->stride, lowest,
                                            highest};
        if ((orders->prescribed || w != x->leader) && !relax(x, w, following, err))
            return false;
        measure(pane);
        read_fronts(x, w);
    }
    return true;
}

/* The window that bears least takes the lead, or one whose crack runs ahead of the leader's. At a
 * prescribed load, the one whose zones have changed most has it. */
static void choose_leader(struct exchanger *x)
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

/* The paper's law weakens bonds, and loses the shortest, well before its crack moves. */
static bool is_growing(const struct seed *seed, const struct front *front, const struct pd *pd)
{
    const double first = first_uptake(pd);
    return seed->zone.bridged > 0 ||
           (!pd->law.cohesive && front->breaking && seed->zone.taken > (1 - REACHED) * first);
}

static struct agreement judge(const struct exchanger *x)
{
    const struct seeds seeds = x->plan->seeds;
    struct agreement agreement = {.mismatch = mismatch_of(x), .taken = seeds_taken(seeds)};
    bool outrun = false;
    for (size_t s = 0; s < seeds.count; s++) {
        const size_t w = seeds.items[s].window;
        if (w == NONE)
            continue;
        const struct law *law = &x->panes[w].pd->law;
        outrun |= front_is_far(&x->fronts[s], law->horizon);
        agreement.growing |= is_growing(&seeds.items[s], &x->fronts[s], x->panes[w].pd);
    }
    const double mismatch = higher(agreement.mismatch, outrun ? OUTRUN : 0);
    agreement.settled = mismatch <= x->plan->orders.tolerance;
    return agreement;
}

static double stride_of(const struct exchanger *x, size_t w)
{
    const struct seeds seeds = x->plan->seeds;
    double stride = 0;
    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        if (seed->window != w || seed->stride == 0)
            continue;
        const struct front *front = &x->fronts[s];
        const bool reopens = front->weakened == 0 && seed->zone.bridged > 0;
        const double own = higher(seed->stride, reopens ? REOPENING * seed->zone.taken : 0);
        stride += isfinite(front->obstacle) ? lower(own, OF_REMAINING * front->remaining) : own;
    }
    return stride;
}

/* A follower that bears the leader's load at the uptake that it had may be its equal. It goes along
 * if the load that gave the leader its stride gives it one too; else it stays as it was. */
static bool go_along(struct exchanger *x, size_t w, double settled_factor, struct error *err)
{
    struct pane *pane = &x->panes[w];
    struct pd *pd = pane->pd;
    const struct pane before = *pane;
    if (pane->factor > settled_factor * (1 + 0.95 * TOGETHER))
        return true;

    double *u[2] = {duplicate(pd->u[0], pd->slots, sizeof(double)),
                    duplicate(pd->u[1], pd->slots, sizeof(double))};
    const double wanted = pane->taken + stride_of(x, w);
    const double highest = higher(x->panes[x->leader].factor, pane->factor) * (1 + TOGETHER);
    const bool ok = relax(x, w, (struct restraint){wanted, wanted, 0, highest}, err);
    const bool equal = ok && has_reached(pane, wanted);
    if (equal)
        read_fronts(x, w);
    else
        *pane = before;
    for (size_t axis = 0; axis < 2; axis++) {
        if (!equal)
            memcpy(pd->u[axis], u[axis], pd->slots * sizeof(double));
        free(u[axis]);
    }
    return ok;
}

static bool stride(struct exchanger *x, size_t w, double uptake, struct error *err)
{
    if (!relax(x, w, (struct restraint){uptake, uptake, 0, x->plan->orders.reach}, err))
        return false;
    read_fronts(x, w);
    return true;
}

static bool advance(struct exchanger *x, struct error *err)
{
    struct pane *leader = &x->panes[x->leader];
    const double settled_factor = leader->factor, length = stride_of(x, x->leader);
    const double end = leader->taken + length, pause = end - LAST_STRETCH * length;
    bool ok = relax(x, x->leader, (struct restraint){pause, pause, 0, x->plan->orders.reach}, err);
    if (ok && has_reached(leader, pause) && LAST_STRETCH * length > TELLING * leader->stored)
        measure(leader);
    ok = ok && stride(x, x->leader, end, err);
    for (size_t w = 0; ok && w < x->plan->window_count; w++)
        ok = w == x->leader || go_along(x, w, settled_factor, err);
    return ok;
}

static bool is_at_collar(const struct pd *pd, struct vec p)
{
    struct hits near = {0};
    bool at_collar = false;
    pd_near(pd, p, AT_COLLAR * pd->law.horizon, &near);
    for (size_t h = 0; h < near.count; h++)
        at_collar |= pd->collar[near.items[h]];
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
        if (!pd->law.cohesive && !is_growing(seed, &x->fronts[s], pd))
            x->fronts[s].weakened = 0;
        released += front_move_seed(&x->fronts[s], &pd->law, seed, x->cracks);
        if (pd->scene->problem->has_window && seed->advance > 0 &&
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
        for (size_t slot = 0; slot < leader->pd->slots; slot++)
            change[slot] = sub(scale(change[slot], 1 / leader->factor), leader->forces[slot]);
    }
    feedback->opening = opening_weigh(leader->pd, change, &feedback->weights);
    free(change);
}

/* The forces go with the cracks as they will be once the growth has been joined to them. */
static bool find_forces(const struct exchanger *x, struct feedback *feedback, struct error *err)
{
    const struct body *body = &x->panes[0].pd->scene->problem->body;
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
    if (!settle(x, err))
        return false;
    choose_leader(x);
    *agreement = judge(x);

    const double settled_factor = x->panes[x->leader].factor;
    if (agreement->settled && x->plan->orders.reach > 0 && !advance(x, err))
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
        if (!stride(x, w, x->panes[w].stride, err))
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
                          allocate(plan->seeds.count, sizeof(struct front)),
                          0,
                          load};
    for (size_t w = 0; w < plan->window_count; w++)
        open_pane(&x, w, &windows[w]);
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
