/* Where a fatigue law is used beyond what it is good for. */
#include "lib/fatigue/fatigue.h"

#include "lib/model/units.h"

/* A threshold this many times the range of K is likely in another unit. So is a law whose rate
 * above its threshold is as far below an atom. */
static const double FAR_BELOW = 30;

/* A load ratio is outside a table if it is further than this from it. */
static const double NEAR_RATIO = 0.05;

/* Swings matter if they make this share of the growth. */
static const double OF_GROWTH = 0.01;

static void warn_of_unused_constants(const struct fatigue_settings *law)
{
    if (law->table.curve_count && (law->c > 0 || law->m > 0))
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
    const bool has_threshold = law->threshold > 0;
    if (rate > 0 && rate * (has_threshold ? FAR_BELOW : 1) < atom)
        report_warning(
            "the cracks grow by %.2g a cycle at dK = %.3g, which is less than an atom (%.2g); "
            "check the units of the law and unit=%s",
            rate, range, atom, has_threshold ? "" : ", or give a threshold=");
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
}

enum table_gap { BELOW_RANGES, ABOVE_RANGES, BEYOND_RATIOS, NEGATIVE_RATIO, GAP_COUNT };

static bool is_in_gap(const struct fatigue_settings *law, struct swing swing, enum table_gap gap)
{
    const struct rate_table *table = &law->table;
    const double ratio = swing_ratio(swing), lowest = table->ratios[0];
    const struct rate_reach reach = rate_table_reach(table, ratio);
    const bool goes_by_ratio = law->has_ratios && law->law != FATIGUE_WALKER;
    switch (gap) {
    case BELOW_RANGES:
        return fatigue_table_range(law, swing) < reach.first;
    case ABOVE_RANGES:
        return fatigue_table_range(law, swing) > reach.last;
    case BEYOND_RATIOS:
        return goes_by_ratio && (higher(ratio, 0) < lowest - NEAR_RATIO ||
                                 ratio > table->ratios[table->curve_count - 1] + NEAR_RATIO);
    default:
        return lowest < 0 && (ratio < -NEAR_RATIO || table->curve_count == 1);
    }
}

static void warn_of_gap(const struct fatigue_settings *law, struct swing swing, enum table_gap gap)
{
    const struct rate_table *table = &law->table;
    const struct rate_reach reach = rate_table_reach(table, swing_ratio(swing));
    if (gap == BEYOND_RATIOS)
        report_warning(
            "R = %.2g is outside the table of rates, which goes from %g to %g; its nearest "
            "curve is taken",
            swing_ratio(swing), table->ratios[0], table->ratios[table->curve_count - 1]);
    else if (gap == NEGATIVE_RATIO)
        report_warning(
            "the table's dK at R < 0 is taken as Kmax, as in ASTM E647; if it is the whole "
            "range, divide it by 1 - R");
    else
        report_warning("dK = %.4g is %s the table of rates, which goes from %g to %g; its %s slope "
                       "is carried on",
                       fatigue_table_range(law, swing), gap == BELOW_RANGES ? "below" : "above",
                       reach.first, reach.last, gap == BELOW_RANGES ? "first" : "last");
}

/* Of the swings in each gap, it names the one that grows the crack most. */
static void warn_of_table(const struct fatigue_settings *law, struct swings swings)
{
    const double rate = fatigue_block_rate(law, swings, 1, 1);
    for (enum table_gap gap = 0; gap < GAP_COUNT; gap++) {
        struct swing worst = {0};
        double sum = 0, largest = 0;
        for (size_t k = 0; k < swings.count; k++) {
            const double growth =
                fatigue_block_rate(law, (struct swings){1, &swings.items[k]}, 1, 1);
            if (!(growth > 0) || !is_in_gap(law, swings.items[k], gap))
                continue;
            sum += growth;
            worst = growth > largest ? swings.items[k] : worst;
            largest = higher(largest, growth);
        }
        if (sum > OF_GROWTH * rate)
            warn_of_gap(law, worst, gap);
    }
}

void fatigue_warn(const struct problem *problem, struct fatigue_state state)
{
    warn_of_unused_constants(&problem->fatigue);
    warn_of_rate(problem, state);
    if (problem->fatigue.table.curve_count)
        warn_of_table(&problem->fatigue, state.swings);
}
