/* Where a fatigue law is used beyond what it is good for. */
#include "lib/fatigue/fatigue.h"

#include "lib/model/units.h"

/* A threshold this many times the range of K is likely in another unit. */
static const double FAR_BELOW = 30;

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

static void warn_of_rate(const struct problem *problem, struct fatigue_state state)
{
    const struct fatigue_settings *law = &problem->fatigue;
    const double rate = state.rate, range = state.range;
    const double atom = units_atom(problem);
    if (rate > 0 && rate < atom)
        report_warning(
            "the cracks grow by %.2g a cycle at dK = %.3g, which is less than an atom (%.2g); "
            "check the units of the law and unit=, or give a threshold=",
            rate, range, atom);
    if (state.life == 0 && rate > state.size)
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

void fatigue_warn(const struct problem *problem, struct fatigue_state state)
{
    warn_of_unused_constants(&problem->fatigue);
    warn_of_rate(problem, state);
}
