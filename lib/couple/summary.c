#include "lib/couple/summary.h"

#include "lib/base/memory.h"

/* In a life of fewer blocks than this, the order of the amplitudes matters. */
static const double FEW_BLOCKS = 10;

/* A force below this share of its peak is clearly past it. */
static const double PAST_PEAK = 0.98;

static double load_of_first_growth(const struct run_so_far *run)
{
    if (run->next.has_cracked)
        return run->next.onset;
    if (run->step || problem_has_group(run->problem, GROUP_CONSTANT))
        return run->critical;

    const double urgency = plan_worst_urgency(run->plan);
    return urgency > 0 ? run->load / urgency : 0;
}

/* How far the tips that are in windows have to go, straight on, to an edge or out of the stop box.
 */
static double way_left(const struct run_so_far *run)
{
    const struct problem *problem = run->problem;
    double left = run->step ? run->step->way_left : 0;
    for (size_t s = 0; s < run->plan->seeds.count; s++) {
        const struct seed *seed = &run->plan->seeds.items[s];
        struct segment onward = {seed->point,
                                 along(seed->point, seed->guide, 2 * problem->body.size)};
        if (seed->window == NONE || (problem->has_stop && !segment_clip(&onward, problem->stop)))
            continue;
        left += segment_length(onward) *
                lower(segments_first_crossing(&problem->body.edges, onward, 1e-4), 1);
    }
    return left;
}

/* Constant loads may start the force on the other side of zero. */
static double first_peak(const double *forces, size_t count)
{
    double peak = 0;
    for (size_t k = 0; k < count && (peak == 0 || 2 * forces[k] >= peak); k++)
        peak = higher(peak, forces[k]);
    return peak;
}

struct summary summary_of(const struct run_so_far *run)
{
    const struct problem *problem = run->problem;
    const double grown = cracks_length(run->cracks) - cracks_length(&problem->cracks);
    struct summary summary = {.first_load = load_of_first_growth(run),
                              .grown_length = grown > problem->body.tolerance ? grown : 0};
    for (size_t k = 0; k < run->load_count; k++) {
        summary.peak_load = higher(summary.peak_load, run->loads[k]);
        summary.last_load = run->loads[k];
    }
    summary.peak_force = run->forces ? first_peak(run->forces, run->load_count) : 0;
    if (run->step)
        summary.life = run->step->life + run->step->cycles;

    const double by_steps = (double)(run->next.step - 1) / (double)problem->schedule.steps;
    const double by_length = grown > 0 ? grown / (grown + way_left(run)) : 0;
    const bool following = mode_of(problem) == &follow_mode || mode_of(problem) == &fatigue_mode;
    summary.progress = run->next.outcome != OUTCOME_RUNNING
                           ? 1
                           : lower(higher(by_steps, following ? by_length : 0), 1);
    return summary;
}

size_t summary_early_peak(const double *loads, const double *forces, size_t count)
{
    size_t strongest = 0, furthest = 0;
    for (size_t k = 1; k < count; k++) {
        strongest = fabs(forces[k]) > fabs(forces[strongest]) ? k : strongest;
        furthest = loads[k] > loads[furthest] ? k : furthest;
    }
    const bool has_fallen =
        strongest < furthest && fabs(forces[furthest]) < PAST_PEAK * fabs(forces[strongest]);
    return has_fallen ? strongest : NONE;
}

void summary_warn_of_life(const struct run_so_far *run, double life)
{
    const struct fatigue_settings *law = &run->problem->fatigue;
    const enum outcome outcome = run->next.outcome;
    const bool fails = outcome == OUTCOME_FRACTURE || outcome == OUTCOME_BROKEN;
    const bool arrives =
        outcome == OUTCOME_STOP_BOX || outcome == OUTCOME_PATH_END || outcome == OUTCOME_NO_TIP;
    if (!fails && !(arrives && run->next.has_cracked))
        return;

    if (life < 1)
        report_warning("the life is under one cycle; check the units of the loads, of the "
                       "toughness and of the law, with its unit=");
    else if (law->amplitude_count > 1 && life < FEW_BLOCKS * fatigue_block_cycles(law))
        report_warning("the life is only %.2g blocks, so the order of the amplitudes matters, "
                       "which their sum leaves out",
                       life / fatigue_block_cycles(law));
    if (outcome == OUTCOME_BROKEN && isinf(critical_intensity(run->problem)))
        report_warning("the material has no KIc=, so the life runs until no ligament is left; a "
                       "real part breaks earlier");
}
