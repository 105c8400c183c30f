/* lib/fatigue: how fast a tip grows under load cycles.
 *
 * Start here. fatigue.c has the laws for one cycle, block.c sums them over a block of amplitudes,
 * and warnings.c says where they are in doubt. lib/crack integrates the rates to a life. */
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

/* A tip's mean growth per cycle, given its swing for each amplitude, and factors on their K. */
double fatigue_block_rate(const struct fatigue_settings *law, const struct swing *swings,
                          double peak_factor, double range_factor);

/* The largest peak and range of those swings. Each steers the kink as much as it grows the tip. */
struct swing fatigue_block_swing(const struct fatigue_settings *law, const struct swing *swings);

/* The K at which a tip is critical: the material's, or in fatigue Forman's if that is less.
 * Infinite if the case has neither. */
double critical_intensity(const struct problem *problem);

/* The cracks at one step of a life. */
struct fatigue_state {
    double life;  /* load cycles so far */
    double rate;  /* of the fastest tip */
    double range; /* the largest of K, in the law's unit */
    double size;  /* of the crack that has it */
};

/* Warns of constants that the law does not use, and of rates that point to a mix of units. */
void fatigue_warn(const struct problem *problem, struct fatigue_state state);

#endif
