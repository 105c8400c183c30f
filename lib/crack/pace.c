/* Let s be the sum of all tips' advances, and r_i a tip's growth per cycle. Then
 *
 *     dN/ds = 1 / sum r        da_i/ds = r_i / sum r
 *
 * Over a step, K^2 is taken as linear in s, which is exact for a small crack. Its slope comes from
 * the last two solves. So the same quadrature foresees the next step and corrects the last one,
 * both to second order, at one solve a step.
 *
 * In the static modes there is no rate: the tips that are critical share the step equally. */
#include "lib/crack/pace.h"

#include "lib/base/memory.h"
#include "lib/crack/course.h"

#include <string.h>

enum { QUADRATURE_POINTS = 32 };

/* A foreseen K^2 stays above this share of the present one. */
static const double LEAST_SQUARE = 0.01;

/* In the static modes a tip keeps up with the leader within the first share of its K, which covers
 * the error of K, and rests below the second. The leader is critical but for the third. */
static const double KEEPS_UP = 0.005, RESTS = 0.02, ROUND_OFF = 1e-6;

/* Advances as shares of a tip's clearance: the least, the first of a run or after a link-up, and
 * the most. None is more than three times the one before. */
static const double LEAST_ADVANCE = 0.003, FIRST_ADVANCE = 0.03, MOST_ADVANCE = 0.3, SPEEDING = 3;

/* The most that K changes in a step: in the static modes; and in fatigue, for a law with the
 * exponent of metals. The error of a life goes as the exponent times the square of that. */
static const double STATIC_CHANGE = 0.2, FATIGUE_CHANGE = 0.05, METALS_EXPONENT = 3;

/* Steps that take less than this share of the life so far may change K by more, up to the second.
 */
static const double SMALL_SHARE = 0.02, MOST_CHANGE = 0.25;

/* K that heads for a level goes this share of the way, until it is within the second share. Then it
 * aims beyond the level by the third. */
static const double APPROACH = 0.6, CLOSE = 0.015, BEYOND = 2e-4;

static double factor_ahead(struct trend trend, double ahead)
{
    return sqrt(higher(1 + trend.slope * ahead, LEAST_SQUARE));
}

double pace_rate(const struct loaded_cracks *now, const struct step_record *step, size_t tip,
                 double ahead)
{
    return fatigue_block_rate(&now->problem->fatigue, now->swings[tip],
                              factor_ahead(step->tips[tip].peak, ahead),
                              factor_ahead(step->tips[tip].range, ahead));
}

/* Sets the rates, and returns their sum. */
static double find_rates(const struct loaded_cracks *now, const struct step_record *step,
                         double ahead, double *rates)
{
    double sum = 0;
    for (size_t t = 0; t < now->tip_count; t++) {
        rates[t] = pace_rate(now, step, t, ahead);
        sum += rates[t];
    }
    return sum;
}

/* The same for the static modes, in which only the ratios mean anything. */
static double find_weights(const struct loaded_cracks *now, double *weights)
{
    double leading = 0, sum = 0;
    for (size_t t = 0; t < now->tip_count; t++)
        leading = higher(leading, intensity_equivalent(now->intensities[t]));
    const bool critical = leading >= (1 - ROUND_OFF) * critical_intensity(now->problem);

    for (size_t t = 0; t < now->tip_count; t++) {
        const double lag = critical ? 1 - intensity_equivalent(now->intensities[t]) / leading : 1;
        weights[t] = clamp((RESTS - lag) / (RESTS - KEEPS_UP), 0, 1);
        sum += weights[t];
    }
    return sum;
}

bool pace_shares(const struct loaded_cracks *now, const struct step_record *step, double *shares)
{
    const double sum =
        in_fatigue(now) ? find_rates(now, step, 0, shares) : find_weights(now, shares);
    for (size_t t = 0; sum > 0 && t < now->tip_count; t++)
        shares[t] /= sum;
    return sum > 0;
}

double pace_divide(const struct loaded_cracks *now, const struct step_record *step, double length,
                   double *dues)
{
    const size_t count = now->tip_count;
    if (!in_fatigue(now)) {
        pace_shares(now, step, dues);
        for (size_t t = 0; t < count; t++)
            dues[t] *= fabs(length);
        return 0;
    }

    /* A step may end a little below the threshold, where it keeps the last rates above it. */
    double *rates = allocate(count, sizeof *rates), *trial = allocate(count, sizeof *trial);
    const double start = lower(length, 0), width = fabs(length) / QUADRATURE_POINTS;
    double sum = find_rates(now, step, start, rates), cycles = 0;
    for (size_t t = 0; t < count; t++)
        dues[t] = 0;
    for (size_t q = 0; q < QUADRATURE_POINTS; q++) {
        const double ahead = start + ((double)q + 0.5) * width;
        const double trial_sum = find_rates(now, step, ahead, trial);
        if (trial_sum > 0) {
            sum = trial_sum;
            memcpy(rates, trial, count * sizeof *rates);
        }
        for (size_t t = 0; sum > 0 && t < count; t++)
            dues[t] += width * rates[t] / sum;
        cycles += sum > 0 ? width / sum : 0;
    }
    free(rates);
    free(trial);
    return cycles;
}

double pace_least_advance(const struct loaded_cracks *now, size_t tip)
{
    const double given = now->problem->growth.step;
    const double usual = LEAST_ADVANCE * now->tips[tip].clearance;
    return higher(given > 0 ? lower(usual, given / 2) : usual, now->problem->body.tolerance);
}

double pace_most_advance(const struct loaded_cracks *now, const struct tip_record *record,
                         size_t tip)
{
    const struct problem *problem = now->problem;
    const struct tip *here = &now->tips[tip];
    const double least = pace_least_advance(now, tip), first = FIRST_ADVANCE * here->clearance;
    double most = MOST_ADVANCE * here->clearance;
    if (problem->growth.step > 0)
        return higher(lower(problem->growth.step, most), least);

    most = lower(most, higher(SPEEDING * record->bearing.last_step, first));
    if (tip_is_free(problem, here))
        most = lower(most,
                     higher(bearing_longest_step(record->bearing, now->intensities[tip]), first));
    return higher(most, least);
}

/* The step that takes K towards a level; infinite if it does not head there. */
static double step_to_level(struct trend trend, double level)
{
    const double gap = level / trend.value - 1;
    if (!isfinite(gap) || !(gap * trend.slope > 0))
        return INFINITY;
    const double whole = (square(1 + gap + copysign(BEYOND, gap)) - 1) / trend.slope;
    return fabs(gap) > CLOSE ? APPROACH * whole : whole;
}

/* The step over which a measure of K changes by an amount. */
static double step_for_change(struct trend trend, double change)
{
    const double per_length = trend.value * fabs(trend.slope) / 2;
    return per_length > 0 ? change / per_length : HUGE_VAL;
}

/* In the static modes: the step after which a tip may have gained too much on the leader, or, if it
 * grows too, have fallen behind. */
static double step_to_overtake(struct trend tip, struct trend leader)
{
    const double lag = 1 - tip.value / leader.value;
    const struct trend relative = {tip.value / leader.value, tip.slope - leader.slope};
    return relative.slope > 0 || lag < RESTS ? step_for_change(relative, higher(lag, RESTS / 2))
                                             : HUGE_VAL;
}

static double allowed_change(const struct loaded_cracks *now, double life, double last_cycles)
{
    if (!in_fatigue(now))
        return STATIC_CHANGE;
    const double steepness = higher(fatigue_exponent(&now->problem->fatigue) / METALS_EXPONENT, 1);
    const double leeway = last_cycles > 0 ? higher(SMALL_SHARE * life / last_cycles, 1) : 1;
    return lower(FATIGUE_CHANGE * sqrt(leeway / steepness), MOST_CHANGE);
}

double pace_longest_step(const struct loaded_cracks *now, const struct step_record *step,
                         double last_cycles)
{
    const struct problem *problem = now->problem;
    struct trend peak = {0, 0}, range = {0, 0}; /* the largest of all tips */
    for (size_t t = 0; t < now->tip_count; t++) {
        peak = step->tips[t].peak.value > peak.value ? step->tips[t].peak : peak;
        range = step->tips[t].range.value > range.value ? step->tips[t].range : range;
    }

    const double toughness = critical_intensity(problem);
    const double change = allowed_change(now, step->life, last_cycles);
    double longest = in_fatigue(now)
                         ? step_to_level(range, problem->fatigue.threshold * problem->fatigue.unit)
                         : step_to_level(peak, toughness / now->target_load);
    for (size_t t = 0; t < now->tip_count; t++) {
        const struct tip_record *record = &step->tips[t];
        if (in_fatigue(now))
            longest = lower(longest, step_to_level(record->peak, toughness));
        if (problem->growth.step > 0)
            continue;

        longest = lower(longest, step_for_change(record->peak, change * peak.value));
        longest =
            lower(longest, in_fatigue(now) ? step_for_change(record->range, change * range.value)
                                           : step_to_overtake(record->peak, peak));
    }
    return longest;
}
