#include "lib/couple/summary.h"

#include "lib/base/memory.h"

static double load_of_first_growth(const struct run *run)
{
    if (run->next.onset != 0)
        return run->next.onset;
    double severity = 0;
    for (size_t s = 0; s < run->seeds.count; s++)
        severity = higher(severity, run->seeds.items[s].severity);
    return severity > 0 ? run->load / severity : 0;
}

/* How far the tips that are in windows have to go, straight on, to an edge or out of the stop box.
 */
static double way_left(const struct run *run)
{
    const struct problem *problem = run->problem;
    double left = 0;
    for (size_t s = 0; s < run->seeds.count; s++) {
        const struct seed *seed = &run->seeds.items[s];
        struct segment onward = {seed->point,
                                 along(seed->point, seed->guide, 2 * problem->body.size)};
        if (seed->window == NONE || (problem->has_stop && !segment_clip(&onward, problem->stop)))
            continue;
        left += segment_length(onward) *
                lower(segments_first_crossing(&problem->body.edges, onward, 1e-4), 1);
    }
    return left;
}

struct summary summary_of(const struct run *run)
{
    const struct problem *problem = run->problem;
    const double grown = cracks_length(run->cracks) - cracks_length(&problem->cracks);
    struct summary summary = {.first_load = load_of_first_growth(run),
                              .grown_length = grown > problem->body.tolerance ? grown : 0};
    for (size_t k = 0; k < run->load_count; k++) {
        summary.peak_load = higher(summary.peak_load, run->loads[k]);
        summary.last_load = run->loads[k];
    }

    const double by_steps = (double)(run->next.step - 1) / (double)problem->schedule.steps;
    const double by_length = grown > 0 ? grown / (grown + way_left(run)) : 0;
    const bool following = mode_of(problem) == &follow_mode;
    summary.progress = run->next.outcome != OUTCOME_RUNNING
                           ? 1
                           : lower(higher(by_steps, following ? by_length : 0), 1);
    return summary;
}
