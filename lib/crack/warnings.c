/* Where growth by K, or a fatigue law, is used beyond what it is good for. */
#include "lib/crack/pace.h"

#include "lib/model/units.h"

/* A crack is long from this many times E' Gc / strength^2 on: twice what ASTM E399 asks of metals,
 * as a softening material has a longer process zone. */
static const double LONG_CRACK = 5;

/* A threshold this many times the range of K is likely in another unit. */
static const double FAR_BELOW = 30;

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

static void warn_of_unused_constants(const struct fatigue_settings *law)
{
    if (law->law == FATIGUE_TABLE && (law->c > 0 || law->m > 0))
        report_warning("the table of rates takes the place of the law, so C= and m= are not used");
    if (law->law != FATIGUE_WALKER && law->gamma > 0)
        report_warning("gamma= is not used, as it belongs to law=walker");
    if (law->law != FATIGUE_FORMAN && law->kc > 0)
        report_warning("Kc= is not used, as it belongs to law=forman; the toughness that ends a "
                       "life is the material's KIc=");
}

/* Of the tip that grows fastest, or where none grows of that with the largest range. */
static void warn_of_rate(const struct loaded_cracks *now, const struct step_record *step)
{
    const struct fatigue_settings *law = &now->problem->fatigue;
    double rate = 0, range = 0, size = 0;
    for (size_t t = 0; t < step->tip_count; t++) {
        rate = higher(rate, pace_rate(now, step, t, 0));
        if (step->tips[t].range.value / law->unit > range) {
            range = step->tips[t].range.value / law->unit;
            size = step->tips[t].size;
        }
    }

    const double atom = units_atom(now->problem);
    if (rate > 0 && rate < atom)
        report_warning(
            "the cracks grow by %.2g a cycle at dK = %.3g, which is less than an atom (%.2g); "
            "check the units of the law and unit=, or give a threshold=",
            rate, range, atom);
    if (step->life == 0 && rate > size)
        report_warning(
            "a crack grows by %.2g in its first cycle, at dK = %.3g, which is more than its "
            "length; check the units of the law and unit=",
            rate, range);
    if (range > 0 && FAR_BELOW * range < law->threshold)
        report_warning(
            "dK = %.3g is far below threshold=%g; check their units, as the threshold is in "
            "the law's unit",
            range, law->threshold);

    if (law->law != FATIGUE_TABLE || !(rate > 0))
        return;
    const double first = law->rates[0].range, last = law->rates[law->rate_count - 1].range;
    if (range < first || range > last)
        report_warning("dK = %.4g is %s the table of rates, which goes from %g to %g; its %s slope "
                       "is carried on",
                       range, range < first ? "below" : "above", first, last,
                       range < first ? "first" : "last");
}

void advance_warn(const struct loaded_cracks *now, const struct step_record *step)
{
    for (size_t t = 0; t < step->tip_count; t++) {
        warn_of_short_crack(now, &step->tips[t]);
        if (step->tips[t].advance > 0)
            warn_of_step(now, step, t);
    }
    if (in_fatigue(now)) {
        warn_of_unused_constants(&now->problem->fatigue);
        warn_of_rate(now, step);
    }
}
