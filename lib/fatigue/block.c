/* A block of amplitudes, as one mean cycle. Their order does not count. */
#include "lib/fatigue/fatigue.h"

double fatigue_block_cycles(const struct fatigue_settings *law)
{
    double cycles = 0;
    for (size_t k = 0; k < law->amplitude_count; k++)
        cycles += law->block[k].count;
    return cycles;
}

double fatigue_block_rate(const struct fatigue_settings *law, const struct swing *swings,
                          double peak_factor, double range_factor)
{
    double growth = 0;
    for (size_t k = 0; k < law->amplitude_count; k++) {
        struct swing swing = swings[k];
        swing.peak *= peak_factor;
        swing.range *= range_factor;
        growth += law->block[k].count * fatigue_rate(law, swing);
    }
    return growth / fatigue_block_cycles(law);
}

struct swing fatigue_block_swing(const struct fatigue_settings *law, const struct swing *swings)
{
    struct swing block = {0};
    double growth = 0, turning = 0;
    for (size_t k = 0; k < law->amplitude_count; k++) {
        const struct swing swing = swings[k];
        const double weight = law->block[k].count * fatigue_rate(law, swing);
        growth += weight;
        turning += weight * swing.kink;
        if (swing.peak > block.peak)
            block.kink = swing.kink;
        block.peak = higher(block.peak, swing.peak);
        block.range = higher(block.range, swing.range);
    }

    if (growth > 0 && isfinite(growth))
        block.kink = turning / growth;
    return block;
}
