/* Which seeds get a window, and how far each may go. */
#include "lib/couple/plan.h"

#include "lib/base/sort.h"
#include "lib/couple/frame.h"

/* Whatever the threshold, a site below this share of the strength gets no window. */
static const double LEAST_SITE = 0.5;

/* In dynamics a window opens at this share of the threshold, so that PD has the tip's process zone
 * in place before it matters. */
static const double DYNAMIC_SHARE = 0.6;

/* Without feedback, seeds this near to the most severe one stride together. */
static const double TOGETHER = 0.97;

/* Of the seeds that share a window, those this near to its most severe one set its stride. */
static const double ACTIVE = 0.9;

/* The energy of a young zone grows about as this power of its length. */
static const double ZONE_POWER = 3;

static double worst_severity(struct seeds seeds, bool in_window, size_t window)
{
    double worst = 0;
    for (size_t s = 0; s < seeds.count; s++)
        if (!in_window || seeds.items[s].window == window)
            worst = higher(worst, seeds.items[s].severity);
    return worst;
}

static double threshold_for(const struct plan *plan, const struct occasion *occasion)
{
    /* A running crack's K says little, so once bonds are lost all tips stay in PD. */
    if (occasion->problem->schedule.mode == MODE_DYNAMIC)
        return occasion->running ? 0 : DYNAMIC_SHARE * occasion->threshold;
    if (plan->coupling == COUPLING_STRIDE)
        return higher(occasion->threshold, TOGETHER * worst_severity(plan->seeds, false, 0));
    return occasion->threshold;
}

static bool wants_window(const struct plan *plan, const struct seed *seed, double threshold)
{
    if (seed->crack == NONE)
        return seed->severity > higher(threshold, LEAST_SITE);
    const bool can_grow = seed->severity > 0 || plan->coupling == COUPLING_ONE_WAY;
    return can_grow && (seed->severity >= threshold || seed->zone.leads);
}

/* The leader comes first, then tips, and last the sites, which need no lattice of their own. */
static size_t *order_of(struct seeds seeds)
{
    struct ranked *ranks = allocate(seeds.count, sizeof *ranks);
    size_t *order = allocate(seeds.count, sizeof *order);
    for (size_t s = 0; s < seeds.count; s++) {
        const struct seed *seed = &seeds.items[s];
        const double class = (seed->zone.leads ? 0 : 2) + (seed->crack == NONE);
        ranks[s] = (struct ranked){class + 1 / (2 + seed->severity), s};
    }
    sort_ranked(ranks, seeds.count);
    for (size_t s = 0; s < seeds.count; s++)
        order[s] = ranks[s].item;
    free(ranks);
    return order;
}

static bool has_stopped(const struct problem *problem, struct seeds seeds)
{
    for (size_t s = 0; s < seeds.count; s++)
        if (seeds.items[s].crack != NONE && cycle_tip_stops(problem, seeds.items[s].point))
            return true;
    return false;
}

/* A stride pays for one step of the crack. In a young zone, that is less than Gc times the step. */
static double stride_for(const struct plan *plan, const struct occasion *occasion,
                         const struct seed *seed)
{
    const struct problem *problem = occasion->problem;
    const double horizon = plan->windows[seed->window].lattice.spacing * problem->pd.ratio;
    const double step = seed_longest_step(seed, occasion->cracks) * horizon;
    const double full = problem->material.fracture_energy * step;
    if (plan->coupling == COUPLING_STRIDE)
        return full;

    const double taken = higher(seed->zone.taken, seed_first_uptake(problem, horizon));
    const double young = ZONE_POWER * taken * step / higher(seed->zone.bridged, horizon);
    return lower(lower(full, young), plan->orders.growth * (taken + occasion->cycle.released));
}

static void set_strides(struct plan *plan, const struct occasion *occasion)
{
    for (size_t s = 0; s < plan->seeds.count; s++) {
        struct seed *seed = &plan->seeds.items[s];
        if (seed->window != NONE &&
            seed->severity >= ACTIVE * worst_severity(plan->seeds, true, seed->window))
            seed->stride = stride_for(plan, occasion, seed);
    }
}

/* Where no zone leads yet, the most severe seed with a window does. */
static void name_leader(struct seeds seeds)
{
    struct seed *worst = NULL;
    for (struct seed *seed = seeds.items; seed != seeds.items + seeds.count; seed++) {
        if (seed->window != NONE && seed->zone.leads)
            return;
        if (seed->window != NONE && (!worst || seed->severity > worst->severity))
            worst = seed;
    }
    if (worst)
        worst->zone.leads = true;
}

static struct orders orders_for(const struct plan *plan, const struct occasion *occasion)
{
    if (plan->coupling != COUPLING_BOTH_WAYS)
        return (struct orders){.ceiling = INFINITY, .reach = INFINITY};
    const struct path_point now = {
        occasion->load, occasion->cycle.released + seeds_taken(plan->seeds), occasion->preload};
    return mode_of(occasion->problem)->orders(occasion->problem, occasion->cycle, now);
}

bool plan_windows(struct plan *plan, const struct occasion *occasion, struct error *err)
{
    const struct problem *problem = occasion->problem;
    const struct seeds seeds = plan->seeds;
    const bool one_way = plan->coupling == COUPLING_ONE_WAY;
    plan->orders = orders_for(plan, occasion);
    if (has_stopped(problem, seeds) && plan->coupling == COUPLING_BOTH_WAYS)
        plan->orders.reach = 0;
    else if (has_stopped(problem, seeds) && occasion->threshold > 0)
        return true;

    size_t *order = order_of(seeds);
    const struct planner planner = {plan, problem, occasion->cracks, order,
                                    allocate(seeds.count, sizeof(bool))};
    const double threshold = threshold_for(plan, occasion);
    for (size_t s = 0; s < seeds.count; s++) {
        planner.waiting[s] = wants_window(plan, &seeds.items[s], threshold);
        if (one_way || problem->has_window)
            seeds.items[s].horizon = problem_horizon(problem);
    }

    bool ok;
    if (problem->has_window)
        ok = place_fixed(&planner, one_way && !(occasion->threshold > 0), err);
    else
        ok = one_way ? place_apart(&planner, err) : place_round_zones(&planner, err);
    if (ok && !one_way) {
        set_strides(plan, occasion);
        name_leader(seeds);
    }
    free(order);
    free(planner.waiting);
    return ok;
}

void plan_free(struct plan *plan)
{
    free(plan->seeds.items);
    free(plan->windows);
    *plan = (struct plan){0};
}
