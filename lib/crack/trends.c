/* K at both ends of the last step gives the cycles that it took, and what each tip
 * should have grown in them; the next step makes up the difference.
 *
 * Where a tip has landed, K has jumped at the others, and the step stays as it was foreseen. */
#include "lib/crack/trends.h"

#include "lib/base/memory.h"
#include "lib/crack/course.h"
#include "lib/crack/extent.h"
#include "lib/crack/growth.h"
#include "lib/crack/pace.h"

/* Of all cracks' length: a smaller change is round-off. */
static const double UNCHANGED = 1e-12;

/* The last step's record of the tip at p; NULL if there is none. */
static const struct tip_record *find_record(const struct step_record *last, bool made, struct vec p,
                                            double tolerance)
{
    for (size_t r = 0; r < last->tip_count; r++)
        if (distance(made ? last->tips[r].to : last->tips[r].from, p) <= tolerance)
            return &last->tips[r];
    return NULL;
}

/* What the present solve alone says. */
static struct tip_record measure(const struct loaded_cracks *now, size_t t)
{
    const struct tip *tip = &now->tips[t];
    struct tip_record record = {
        .crack = tip->crack, .end = tip->end, .from = tip->point, .to = tip->point};
    double kink;
    if (in_fatigue(now)) {
        const struct swing block = fatigue_block_swing(&now->problem->fatigue, now->swings[t]);
        record.peak.value = block.peak;
        record.range.value = block.range;
        kink = block.kink;
    } else {
        const double k = intensity_equivalent(now->intensities[t]);
        record.peak.value = now->load != 0 ? k / fabs(now->load) : k;
        kink = k > 0 ? intensity_kink(now->intensities[t]) : 0;
    }
    record.bearing.tangent =
        tip_is_free(now->problem, tip) ? from_frame(heading(kink), tip->ahead) : tip->ahead;
    return record;
}

/* Each tip of an isolated crack counts from where its middle was at first. */
static double size_of(const struct loaded_cracks *now, size_t tip, const struct tip_record *before,
                      bool made)
{
    const struct crack_extent extent =
        crack_extent(now->cracks, &now->problem->body, now->tips[tip].crack, now->tips[tip].end);
    return before && extent.is_isolated ? before->size + (made ? before->advance : 0) : extent.size;
}

static double slope_since(struct trend before, struct trend now, double length)
{
    return now.value > 0 ? (1 - square(before.value / now.value)) / length : 0;
}

/* For cracks that are as they were, as at the next load of a static run. */
static void carry_over(struct tip_record *record, const struct tip_record *before)
{
    record->bearing = bearing_at_rest(record->bearing.tangent, before->bearing);
    record->peak.slope = before->peak.slope;
    record->range.slope = before->range.slope;
    record->owed = before->owed;
}

static void learn(const struct loaded_cracks *now, size_t tip, const struct tip_record *before,
                  double length, struct tip_record *record)
{
    const struct vec tangent = record->bearing.tangent;
    if (before->advance == 0)
        record->bearing = bearing_at_rest(tangent, before->bearing);
    else if (tip_is_free(now->problem, &now->tips[tip]))
        record->bearing = bearing_after(before->bearing, (struct segment){before->from, before->to},
                                        tangent, now->intensities[tip]);
    else
        record->bearing.last_step = before->advance;

    record->peak.slope = slope_since(before->peak, record->peak, length);
    record->range.slope = slope_since(before->range, record->range, length);
}

/* A slow tip waits until it is owed enough, and then catches up. So the length that a step added is
 * not what its cycles were worth. Those go by the tips that moved: this is the factor on them. */
static double clock_of_moved_tips(const struct loaded_cracks *now, const struct step_record *last,
                                  const double *dues)
{
    double earned = 0, due = 0;
    for (size_t t = 0; t < now->tip_count; t++) {
        const struct tip_record *before =
            find_record(last, true, now->tips[t].point, now->problem->body.tolerance);
        if (before && before->advance > 0) {
            earned += before->advance - before->owed;
            due += dues[t];
        }
    }
    return earned > 0 && due > 0 ? earned / due : 1;
}

/* Counts the cycles of a step that was made, and what the tips still owe. */
static double count_cycles(const struct loaded_cracks *now, const struct step_record *last,
                           bool smooth, struct step_record *step)
{
    double *dues = allocate(now->tip_count, sizeof *dues);
    double cycles = last->cycles, factor = 1;
    if (smooth) {
        cycles = pace_divide(now, step, last->crack_length - step->crack_length, dues);
        factor = clock_of_moved_tips(now, last, dues);
    }

    for (size_t t = 0; t < now->tip_count; t++) {
        const struct tip_record *before =
            find_record(last, true, now->tips[t].point, now->problem->body.tolerance);
        if (before)
            step->tips[t].owed =
                before->owed + (smooth ? factor * dues[t] : before->due) - before->advance;
    }
    free(dues);
    step->life += factor * cycles;
    return factor * cycles;
}

double step_begin(const struct loaded_cracks *now, const struct step_record *last,
                  struct step_record *step)
{
    *step = (struct step_record){.tip_count = now->tip_count,
                                 .tips = allocate(now->tip_count, sizeof *step->tips),
                                 .crack_length = cracks_length(now->cracks),
                                 .life = last->life};
    const double length = step->crack_length - last->crack_length;
    const double tolerance = now->problem->body.tolerance;
    const bool made = last->tip_count && length > UNCHANGED * step->crack_length;
    bool smooth = !last->lands && last->tip_count == now->tip_count;
    for (size_t t = 0; t < now->tip_count; t++)
        smooth &= find_record(last, made, now->tips[t].point, tolerance) != NULL;

    for (size_t t = 0; t < now->tip_count; t++) {
        const struct tip_record *before = find_record(last, made, now->tips[t].point, tolerance);
        step->tips[t] = measure(now, t);
        step->tips[t].size = size_of(now, t, before, made);
        if (before && made && smooth)
            learn(now, t, before, length, &step->tips[t]);
        else if (before && !made)
            carry_over(&step->tips[t], before);
    }
    return made && in_fatigue(now) ? count_cycles(now, last, smooth, step) : 0;
}
