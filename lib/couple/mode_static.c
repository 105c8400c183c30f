/* Static mode: the load rises in equal steps. Where the cracks do not bear a step's load, the loop
 * follows their equilibrium path, as follow mode does, until they bear it again. */
#include "lib/couple/cycle.h"

enum { MAX_CYCLES = 100000 };

static double target(const struct schedule *schedule, struct cycle cycle)
{
    return lower((double)cycle.step / (double)schedule->steps, 1);
}

/* A step ends with a solve of the PUM at its load, and with the cracks that bear it. */
static struct cycle next(const struct problem *problem, struct cycle cycle,
                         const struct findings *findings, struct entry *entry)
{
    const double load = findings->on_path ? target(&problem->schedule, cycle) : findings->load;
    const bool done = findings->on_path ? !findings->windows : !findings->moved;

    *entry =
        (struct entry){done || !findings->on_path || (cycle.cycle > 1 && findings->moved), load};
    if (done && findings->load < load)
        cycle.outcome = OUTCOME_ARRESTED;
    if (done || cycle.cycle >= MAX_CYCLES) {
        cycle.step++;
        cycle.cycle = 0;
    }
    cycle.cycle++;
    return cycle;
}

const struct mode static_mode = {target, next, true};
