#include "lib/couple/quiet.h"

double quiet_load(const struct problem *problem, struct cycle next, const struct plan *plan,
                  double last, double threshold)
{
    const bool proportional =
        mode_of(problem) == &static_mode && !problem_has_group(problem, GROUP_CONSTANT);
    const bool at_rest = next.outcome == OUTCOME_RUNNING && next.cycle == 1 &&
                         plan->coupling == COUPLING_BOTH_WAYS && plan->window_count == 0;
    const bool is_last_step =
        next.step >= problem->schedule.steps; /* whose solve may have warnings */
    if (!proportional || !at_rest || is_last_step || !(last > 0))
        return 0;

    const double load = mode_of(problem)->target(&problem->schedule, next);
    const bool wakes = plan->seeds.count && plan_worst_urgency(plan) * load / last >= threshold;
    return wakes ? 0 : load;
}
