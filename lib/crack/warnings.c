/* Where growth by K is used beyond what it is good for. */
#include "lib/crack/advance.h"

#include "lib/crack/pace.h"

/* A crack is long from this many times E' Gc / strength^2 on: twice what ASTM E399 asks of metals,
 * as a softening material has a longer process zone. */
static const double LONG_CRACK = 5;

/* A given step is coarse if K changes by more than the first share in it; in fatigue, only if it
 * also takes the second share of the life. */
static const double COARSE_CHANGE = 0.15, OF_LIFE = 0.05;

/* A given step is also coarse if the path turns by more than this in it. */
static const double COARSE_TURN = 15 * DEGREE;

/* A tip that may not turn is held against a kink of more than this. */
static const double FORCED_KINK = 20 * DEGREE;

static void warn_of_short_crack(const struct loaded_cracks *now, const struct tip_record *record)
{
    const double strength = now->problem->material.strength;
    const double zone = strength > 0 ? square(critical_intensity(now->problem) / strength) : 0;
    if (record->size < LONG_CRACK * zone)
        report_warning(
            "crack %zu, with a = %.3g, is not long against E' Gc / strength^2 = %.3g, so K "
            "overrates the load that it bears; growth by=pd in mode=follow finds that load",
            record->crack, record->size, zone);
}

static void warn_of_step(const struct loaded_cracks *now, const struct step_record *step,
                         size_t tip)
{
    const struct problem *problem = now->problem;
    const struct tip_record *record = &step->tips[tip];
    double length = 0;
    for (size_t t = 0; t < step->tip_count; t++)
        length += step->tips[t].advance;

    const bool counts = in_fatigue(now) && step->cycles > OF_LIFE * step->life;
    const bool changes = counts && fabs(record->range.slope) * length / 2 > COARSE_CHANGE;
    const bool turns = fabs(record->bearing.curvature) * record->advance > COARSE_TURN;
    if (problem->growth.step > 0 && (changes || turns))
        report_warning("step=%g is coarse for crack %zu, as %s; lower it, or omit it",
                       problem->growth.step, record->crack,
                       turns ? "its path turns sharply" : "its K changes fast");

    const struct intensity k = now->intensities[tip];
    if (!tip_is_free(problem, &now->tips[tip]) && intensity_equivalent(k) > 0 &&
        fabs(intensity_kink(k)) > FORCED_KINK)
        report_warning(
            "crack %zu is held to its path at (%g, %g), where it would turn by %.0f degrees; "
            "it grows by the K of that turn",
            record->crack, record->from.x, record->from.y, fabs(intensity_kink(k)) / DEGREE);
}

static struct fatigue_state fatigue_state_at(const struct loaded_cracks *now,
                                             const struct step_record *step)
{
    struct fatigue_state state = {.life = step->life};
    for (size_t t = 0; t < step->tip_count; t++) {
        const double range = step->tips[t].range.value / now->problem->fatigue.unit;
        state.rate = higher(state.rate, pace_rate(now, step, t, 0));
        if (range > state.range) {
            state.range = range;
            state.size = step->tips[t].size;
            state.swings = now->swings[t];
        }
    }
    return state;
}

void advance_warn_of_site(const struct problem *problem, struct vec site, double stress)
{
    if (stress > problem->material.strength)
        report_warning(
            "the stress at (%g, %g) is above the strength, but growth by K starts no new crack",
            site.x, site.y);
}

void advance_warn(const struct loaded_cracks *now, const struct step_record *step)
{
    for (size_t t = 0; t < step->tip_count; t++) {
        warn_of_short_crack(now, &step->tips[t]);
        if (step->tips[t].advance > 0)
            warn_of_step(now, step, t);
    }
    if (in_fatigue(now))
        fatigue_warn(now->problem, fatigue_state_at(now, step));
}
