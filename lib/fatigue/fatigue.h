/* The growth of a tip per load cycle. */
#ifndef PUMPD_FATIGUE_FATIGUE_H
#define PUMPD_FATIGUE_FATIGUE_H

#include "lib/model/problem.h"

/* What one load cycle does to a tip, as equivalent values of K_I in the case's units. */
struct swing {
    double peak, range;
    double kink; /* the angle of the largest hoop stress at the peak */
};

/* From K at the two ends of a cycle, in either order. */
struct swing swing_between(struct intensity one, struct intensity other);

/* Zero below the threshold; very large, but finite, beyond Forman's toughness. */
double fatigue_rate(const struct fatigue_settings *law, struct swing swing);

/* The slope of log rate over log K in the law's straight part; of a table, the mean slope. */
double fatigue_exponent(const struct fatigue_settings *law);

/* The number of cycles in the block. */
double fatigue_block_cycles(const struct fatigue_settings *law);

/* The K at which a tip is critical: the material's, or in fatigue Forman's if that is less.
 * Infinite if the case has neither. */
double critical_intensity(const struct problem *problem);

#endif
