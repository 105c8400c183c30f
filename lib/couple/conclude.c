#include "lib/couple/conclude.h"

#include "lib/base/base.h"

/* Lost bonds leave a ligament that PD cannot resolve, and that is bridged. A process zone decides
 * that for itself, and so does growth by K. */
bool conclude_join(const struct cycle_report *report, const struct growth *growth,
                   struct polylines *cracks, struct error *err)
{
    const bool from_lost_bonds = report->plan->coupling == COUPLING_ONE_WAY && !report->step;
    return growth_join(cracks, growth, &report->problem->body,
                       from_lost_bonds ? report->horizon : 0, err);
}

struct findings conclude_findings(const struct cycle_report *report, const struct polylines *cracks)
{
    static const enum outcome halts[HALT_COUNT] = {[HALT_NONE] = OUTCOME_RUNNING,
                                                   [HALT_FRACTURE] = OUTCOME_FRACTURE,
                                                   [HALT_THRESHOLD] = OUTCOME_THRESHOLD,
                                                   [HALT_PATH_END] = OUTCOME_PATH_END};
    const struct plan *plan = report->plan;
    struct findings findings = {.load = report->load,
                                .on_path = report->on_path,
                                .progress = report->progress,
                                .moved = !polylines_equal(cracks, report->cracks),
                                .windows = plan->window_count > 0,
                                .overlapping = report->overlapping,
                                .halt = halts[report->step ? report->step->halt : HALT_NONE]};

    for (size_t t = 0; t < report->tip_count; t++)
        findings.sliding |= intensity_slides(
            (struct intensity){.opening = report->opening[t], .sliding = report->sliding[t]});
    for (size_t w = 0; w < plan->window_count; w++)
        findings.confined |=
            report->problem->has_window && plan->windows[w].ending == ENDING_COLLAR;
    return findings;
}

/* Only a static solve with automatic refinement has an error estimate to learn from. */
bool conclude_inherits_cover(const struct problem *problem)
{
    return !mode_traits(problem)->has_inertia && problem->pum.refine == AUTOMATIC;
}

double conclude_total(const struct cycle_report *report, struct cycle next)
{
    const struct problem *problem = report->problem;
    if (!report->step)
        return next.fracture * problem->material.thickness;
    return mode_traits(problem)->is_cyclic ? report->step->life
                                           : griffith_energy(problem, report->cracks);
}
