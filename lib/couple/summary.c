#include "lib/couple/summary.h"

#include "lib/base/memory.h"

/* In a life of fewer blocks than this, the order of the amplitudes matters. */
static const double FEW_BLOCKS = 10;

/* A force below this share of its peak is clearly past it. */
static const double PAST_PEAK = 0.98;

/* A crack below this share of the body's size is too small for its picture. A view of it alone has
 * so many of its sizes round it. */
static const double SMALL_CRACK = 0.125, SURROUNDINGS = 0.5;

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
size_t summary_first_peak(const double *values, size_t count)
{
    size_t peak = 0;
    for (size_t k = 1; k < count && (values[peak] <= 0 || 2 * values[k] >= values[peak]); k++)
        peak = values[k] > values[peak] ? k : peak;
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
    if (run->forces && run->load_count)
        summary.peak_force =
            higher(run->forces[summary_first_peak(run->forces, run->load_count)], 0);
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

bool summary_is_displaced(const struct problem *problem)
{
    for (size_t k = 0; k < problem->load_count; k++) {
        const struct load *load = &problem->loads[k];
        const bool is_force = !load->is_support && (norm(load->value) > 0 || load->pressure != 0);
        if (is_force && load->group == GROUP_SCALED)
            return false;
    }
    return problem_has_group(problem, GROUP_SCALED);
}

bool summary_has_fallen(const double *values, size_t count, size_t peak)
{
    for (size_t k = peak + 1; k < count; k++)
        if (values[k] < PAST_PEAK * values[peak])
            return true;
    return peak + 1 < count && values[count - 1] < values[count - 2];
}

bool summary_close_view(const struct problem *problem, const struct polylines *cracks,
                        struct box *view)
{
    const struct polyline *longest = NULL, *most_grown = NULL;
    double growth = problem->body.tolerance;
    for (size_t c = 0; c < cracks->count; c++) {
        const double length = polyline_length(&cracks->items[c]);
        const double given =
            c < problem->cracks.count ? polyline_length(&problem->cracks.items[c]) : 0;
        if (!longest || length > polyline_length(longest))
            longest = &cracks->items[c];
        if (length - given > growth) {
            growth = length - given;
            most_grown = &cracks->items[c];
        }
    }
    const struct polyline *crack = most_grown ? most_grown : longest;
    if (!crack)
        return false;

    struct box box = box_empty();
    for (size_t k = 0; k < crack->count; k++)
        box = box_with(box, crack->points[k]);
    const struct box body = problem->body.box;
    const struct box near = box_around(box_centre(box), (0.5 + SURROUNDINGS) * box_size(box));
    *view = (struct box){{higher(near.low.x, body.low.x), higher(near.low.y, body.low.y)},
                         {lower(near.high.x, body.high.x), lower(near.high.y, body.high.y)}};
    return box_size(box) < SMALL_CRACK * problem->body.size;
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
