/* lib/fatigue: how fast a tip grows under load cycles.
 *
 * Start here. swings.c counts what the load cycles do to a tip, fatigue.c has the laws for one
 * swing, block.c sums them over a block of amplitudes, and warnings.c says where they are in doubt.
 * lib/crack integrates the rates to a life. */
#ifndef PUMPD_FATIGUE_FATIGUE_H
#define PUMPD_FATIGUE_FATIGUE_H

#include "lib/model/k_curves.h"
#include "lib/model/problem.h"

/* A rise and fall of K at a tip, as equivalent values of K_I in the case's units. */
struct swing {
    double peak, range;
    double kink;      /* the angle of the largest hoop stress at the peak */
    double underload; /* the least K_I over the peak, if that is negative; else zero */
    double count;     /* per load cycle; with zero it grows nothing, but its peak must be borne */
};

/* All that a block does to one tip. Owns its array. */
struct swings {
    size_t count;
    struct swing *items;
};

/* One swing, from K at its two ends in either order. */
struct swing swing_between(struct intensity one, struct intensity other);

/* The load ratio R, and the dK in the law's unit, at which a table of rates is read. */
double swing_ratio(struct swing swing);
double fatigue_table_range(const struct fatigue_settings *law, struct swing swing);

/* The swings of a tip in the block, whose loads the curves must span. */
struct swings swings_count(const struct fatigue_settings *law, const struct k_curves *curves,
                           size_t tip);

/* Zero below the threshold; very large, but finite, beyond Forman's toughness. */
double fatigue_rate(const struct fatigue_settings *law, struct swing swing);

/* The slope of log rate over log K in the law's straight part; of a table, the mean slope. */
double fatigue_exponent(const struct fatigue_settings *law);

/* The number of cycles in the block, and its least and its greatest load factor. */
double fatigue_block_cycles(const struct fatigue_settings *law);
struct amplitude fatigue_block_span(const struct fatigue_settings *law);

/* Replaces the rows of a block by the means of classes of like cycles, and by a last row of count 0
 * that keeps its extremes. The array must have room for one more. Returns the number of rows. */
size_t fatigue_block_gather(struct amplitude *rows, size_t count);

/* A tip's mean growth per load cycle, given factors on the K of its swings. */
double fatigue_block_rate(const struct fatigue_settings *law, struct swings swings,
                          double peak_factor, double range_factor);

/* The slope of the logarithm of that rate over that of K; zero if the tip does not grow. */
double fatigue_block_exponent(const struct fatigue_settings *law, struct swings swings);

/* The largest peak and range of those swings. Each steers the kink as much as it grows the tip. */
struct swing fatigue_block_swing(const struct fatigue_settings *law, struct swings swings);

/* The K at which a tip is critical: the material's, or in fatigue Forman's if that is less.
 * Infinite if the case has neither. */
double critical_intensity(const struct problem *problem);

/* The cracks at one step of a life. */
struct fatigue_state {
    double life;          /* load cycles so far */
    double rate;          /* of the fastest tip */
    double range;         /* the largest of K, in the law's unit */
    double size;          /* of the crack that has it */
    struct swings swings; /* of its tip; borrowed */
};

/* Warns of constants that the law does not use, of rates that point to a mix of units, and where a
 * table of rates does not reach. */
void fatigue_warn(const struct problem *problem, struct fatigue_state state);

#endif
