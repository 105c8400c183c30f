/* With dK the range of K over a cycle and R = 1 - dK / K_max, both in the law's unit,
 *
 *     Paris     da/dN = C dK^m
 *     Walker    da/dN = C (dK / (1 - R)^(1 - gamma))^m
 *     Forman    da/dN = C dK^m / ((1 - R) Kc - dK)
 *
 * or a table, interpolated in the logarithms and carried on straight beyond its ends.
 *
 * In mixed mode, K_max is the K_I that gives the same largest hoop stress, and dK the same for the
 * ranges of K_I and K_II. The part of a cycle in which K_I < 0 does not count, as in ASTM E647, so
 * R >= 0. There is no other closure, and no memory of earlier loads. */
#include "lib/fatigue/fatigue.h"

/* Forman's denominator is held above this share of its value at K = 0. */
static const double LEAST_MARGIN = 1e-9;

struct swing swing_between(struct intensity one, struct intensity other)
{
    const bool first_is_peak = intensity_equivalent(one) >= intensity_equivalent(other);
    const struct intensity peak = first_is_peak ? one : other, valley = first_is_peak ? other : one;
    const struct intensity change = intensity_along(peak, valley, -1);
    if (!(intensity_equivalent(peak) > 0))
        return (struct swing){0};

    const bool closes = valley.opening < 0 && peak.opening > 0;
    const double open_share = closes ? peak.opening / change.opening : 1;
    const struct intensity range = {.opening = open_share * fabs(change.opening),
                                    .sliding = open_share * change.sliding};
    return (struct swing){intensity_equivalent(peak), intensity_equivalent(range),
                          intensity_kink(peak)};
}

static double log_slope(struct rate_point low, struct rate_point high)
{
    return log(high.rate / low.rate) / log(high.range / low.range);
}

static double tabulated_rate(const struct fatigue_settings *law, double range)
{
    size_t above = 1;
    while (above + 1 < law->rate_count && law->rates[above].range < range)
        above++;
    const struct rate_point low = law->rates[above - 1];
    return low.rate * pow(range / low.range, log_slope(low, law->rates[above]));
}

double fatigue_rate(const struct fatigue_settings *law, struct swing swing)
{
    const double range = swing.range / law->unit;
    if (!(range > 0) || range < law->threshold)
        return 0;

    const double span = lower(swing.range / swing.peak, 1); /* 1 - R */
    switch (law->law) {
    case FATIGUE_WALKER:
        return law->c * pow(range / pow(span, 1 - law->gamma), law->m);
    case FATIGUE_FORMAN:
        return law->c * pow(range, law->m) /
               higher(span * law->kc - range, LEAST_MARGIN * span * law->kc);
    case FATIGUE_TABLE:
        return tabulated_rate(law, range);
    default:
        return law->c * pow(range, law->m);
    }
}

double fatigue_exponent(const struct fatigue_settings *law)
{
    return law->law == FATIGUE_TABLE ? log_slope(law->rates[0], law->rates[law->rate_count - 1])
                                     : law->m;
}

double critical_intensity(const struct problem *problem)
{
    const struct material *material = &problem->material;
    const struct fatigue_settings *law = &problem->fatigue;
    const double own = material->fracture_energy > 0
                           ? sqrt(material_modulus(material) * material->fracture_energy)
                           : HUGE_VAL;
    return law->law == FATIGUE_FORMAN ? lower(own, law->kc * law->unit) : own;
}
