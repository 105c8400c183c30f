/* A block of amplitudes, as one mean cycle. Their order does not count. */
#include "lib/fatigue/fatigue.h"

/* A slope is taken between K and this many times K. */
static const double NEARBY = 1.01;

double fatigue_block_cycles(const struct fatigue_settings *law)
{
    return fatigue_block_span(law).count;
}

struct amplitude fatigue_block_span(const struct fatigue_settings *law)
{
    struct amplitude span = {-INFINITY, INFINITY, 0};
    for (size_t k = 0; k < law->amplitude_count; k++) {
        span.maximum = higher(span.maximum, law->block[k].maximum);
        span.minimum = lower(span.minimum, law->block[k].minimum);
        span.count += law->block[k].count;
    }
    return span;
}

static double growth_by(const struct fatigue_settings *law, struct swing swing)
{
    return swing.count > 0 ? swing.count * fatigue_rate(law, swing) : 0;
}

double fatigue_block_rate(const struct fatigue_settings *law, struct swings swings,
                          double peak_factor, double range_factor)
{
    double growth = 0;
    for (size_t k = 0; k < swings.count; k++) {
        struct swing swing = swings.items[k];
        swing.peak *= peak_factor;
        swing.range *= range_factor;
        growth += growth_by(law, swing);
    }
    return growth;
}

double fatigue_block_exponent(const struct fatigue_settings *law, struct swings swings)
{
    const double rate = fatigue_block_rate(law, swings, 1, 1);
    return rate > 0 ? log(fatigue_block_rate(law, swings, NEARBY, NEARBY) / rate) / log(NEARBY) : 0;
}

struct swing fatigue_block_swing(const struct fatigue_settings *law, struct swings swings)
{
    struct swing block = {.count = 1};
    double growth = 0, turning = 0;
    for (size_t k = 0; k < swings.count; k++) {
        const struct swing swing = swings.items[k];
        const double weight = growth_by(law, swing);
        growth += weight;
        turning += weight * swing.kink;
        if (swing.peak > block.peak)
            block.kink = swing.kink;
        block.peak = higher(block.peak, swing.peak);
        if (swing.count > 0)
            block.range = higher(block.range, swing.range);
    }

    if (growth > 0 && isfinite(growth))
        block.kink = turning / growth;
    return block;
}
