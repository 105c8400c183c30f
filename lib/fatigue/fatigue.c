/* With dK the range of K over a cycle and R = 1 - dK / K_max, both in the law's unit,
 *
 *     Paris     da/dN = C dK^m
 *     Walker    da/dN = C (dK / (1 - R)^(1 - gamma))^m
 *     Forman    da/dN = C dK^m / ((1 - R) Kc - dK)
 *
 * A table of rates takes the place of C dK^m. Walker's law then shifts it from the R at which it
 * was measured. There is no closure but that of swings.c, and no memory of earlier loads. */
#include "lib/fatigue/fatigue.h"

/* Forman's denominator is held above this share of its value at K = 0. */
static const double LEAST_MARGIN = 1e-9;

/* 1 - R */
static double span_of(struct swing swing)
{
    return lower(swing.range / swing.peak, 1);
}

double swing_ratio(struct swing swing)
{
    return swing.underload + 1 - span_of(swing);
}

double fatigue_table_range(const struct fatigue_settings *law, struct swing swing)
{
    if (law->law != FATIGUE_WALKER)
        return swing.range / law->unit;
    const double measured_span = 1 - higher(law->table.ratios[0], 0);
    return swing.range / law->unit * pow(measured_span / span_of(swing), 1 - law->gamma);
}

double fatigue_rate(const struct fatigue_settings *law, struct swing swing)
{
    const double range = swing.range / law->unit;
    if (!(range > 0) || range < law->threshold)
        return 0;

    if (law->table.curve_count)
        return rate_table_at(&law->table, fatigue_table_range(law, swing), swing_ratio(swing));

    const double span = span_of(swing);
    switch (law->law) {
    case FATIGUE_WALKER:
        return law->c * pow(range / pow(span, 1 - law->gamma), law->m);
    case FATIGUE_FORMAN:
        return law->c * pow(range, law->m) /
               higher(span * law->kc - range, LEAST_MARGIN * span * law->kc);
    default:
        return law->c * pow(range, law->m);
    }
}

double fatigue_exponent(const struct fatigue_settings *law)
{
    return law->table.curve_count ? rate_table_exponent(&law->table) : law->m;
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
