/* Static mode: the load rises in equal steps. Where the cracks do not bear a step's load, the loop
 * follows their equilibrium path, as follow mode does, until they bear it again. */
#include "lib/couple/cycle.h"

/* A held collar shields the crack, so it must move on by more than the load is to rise. How much
 * more, the last advance tells; but no advance is more than this many times the last. */
static const double BOLDEST = 3, LONGEST_REACH = 1.6;

enum { MAX_CYCLES = 100000 };

static double step_load(const struct schedule *schedule, size_t step)
{
    return lower((double)step / (double)schedule->steps, 1);
}

static double load(const struct schedule *schedule, struct cycle cycle, struct load_clues clues)
{
    const double target = step_load(schedule, cycle.step);
    const double shortfall = (target - clues.matched) / (target + clues.preload);
    const bool falls_short = cycle.cycle > 1 && shortfall > SETTLED_WITHIN;
    return falls_short ? clues.matched : target;
}

static struct orders orders(const struct problem *problem, struct cycle cycle,
                            struct path_point now)
{
    struct orders orders = orders_to_settle(problem, cycle, now);
    const double gap = factor_from(now, step_load(&problem->schedule, cycle.step)) - 1;
    orders.prescribed = gap <= 0;
    if (orders.prescribed)
        return orders;

    const double rise = cycle.settled.load > 0 ? 1 / factor_from(now, cycle.settled.load) - 1 : 0;
    const double boldness = rise * BOLDEST > gap ? gap / rise : BOLDEST;
    orders.ceiling = 1 + gap;
    orders.reach = lower(1 + higher(boldness * (cycle.push - 1), gap), LONGEST_REACH);
    return orders;
}

static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    const bool both_ways = findings->coupling == COUPLING_BOTH_WAYS;
    const double target = both_ways ? step_load(&problem->schedule, cycle.step) : findings->load;
    const bool settled = findings->agreement.settled, borne = settled && findings->load >= target;
    *entry = (struct entry){borne || (settled && findings->agreement.growing), target};

    const bool done = borne && (both_ways || !findings->moved);
    if (done || cycle.cycle >= MAX_CYCLES) {
        cycle.step++;
        cycle.cycle = 0;
    }
    cycle.cycle++;
    return cycle;
}

const struct mode static_mode = {load, orders, next};
