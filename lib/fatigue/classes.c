/* Like cycles grow a crack as their mean does, but for terms of second order. Classes are even in
 * the logarithm of the range, and in asinh(mean / range), which goes with the load ratio. Neither
 * depends on the scale, so a rare overload does not blur the small cycles.
 *
 * Under a law with the exponent m, the rate is then off by m (m - 1) RANGE_WIDTH^2 / 24. */
#include "lib/fatigue/fatigue.h"

#include "lib/base/memory.h"

static const double RANGE_WIDTH = 0.02, RATIO_WIDTH = 0.05;

/* So many span ranges down to 1e-6 of the block's, and means up to 1,000 ranges either way. */
enum { RANGE_CLASSES = 700, RATIO_CLASSES = 304 };

static size_t class_of(struct amplitude cycle, double widest)
{
    const double range = cycle.maximum - cycle.minimum, mean = (cycle.maximum + cycle.minimum) / 2;
    if (!(range > 0))
        return (size_t)RANGE_CLASSES * RATIO_CLASSES - 1;

    const double by_range = clamp(log(widest / range) / RANGE_WIDTH, 0, RANGE_CLASSES - 1);
    const double by_ratio =
        clamp(asinh(mean / range) / RATIO_WIDTH + RATIO_CLASSES / 2.0, 0, RATIO_CLASSES - 1);
    return (size_t)by_range * RATIO_CLASSES + (size_t)by_ratio;
}

size_t fatigue_block_gather(struct amplitude *rows, size_t count)
{
    const size_t class_count = (size_t)RANGE_CLASSES * RATIO_CLASSES;
    const struct amplitude span =
        fatigue_block_span(&(struct fatigue_settings){.amplitude_count = count, .block = rows});
    struct amplitude *sums = allocate(class_count, sizeof *sums);
    for (const struct amplitude *row = rows; row != rows + count; row++) {
        struct amplitude *sum = &sums[class_of(*row, span.maximum - span.minimum)];
        sum->maximum += row->count * row->maximum;
        sum->minimum += row->count * row->minimum;
        sum->count += row->count;
    }

    size_t kept = 0;
    for (const struct amplitude *sum = sums; sum != sums + class_count; sum++)
        if (sum->count > 0)
            rows[kept++] = (struct amplitude){sum->maximum / sum->count, sum->minimum / sum->count,
                                              sum->count};
    rows[kept++] = (struct amplitude){span.maximum, span.minimum, 0};
    free(sums);
    return kept;
}
