/* Measured rates of fatigue growth: a curve of the rate against dK for each load ratio R.
 *
 * A curve is straight in the logarithms between its points, and is carried on beyond its ends.
 * Between two curves, the log dK that gives a rate is linear in R. Beyond them the nearest holds.
 */
#ifndef PUMPD_MODEL_RATE_TABLE_H
#define PUMPD_MODEL_RATE_TABLE_H

#include <stddef.h>

struct rate_point {
    double range, rate, ratio;
};

/* A span of dK. */
struct rate_reach {
    double first, last;
};

/* All curves at the same rates, the rows. Owns its arrays; a zeroed struct is no table. */
struct rate_table {
    size_t curve_count, row_count;
    double *ratios;             /* of the curves, ascending */
    struct rate_reach *reaches; /* of each curve's own points */
    double *log_rates;          /* of the rows */
    double *log_ranges;         /* for each curve, of each row in turn */
};

/* The points come by rising ratio, and two or more of each by rising range. Their rates must rise
 * too, but in a table of one curve they may also stay. */
struct rate_table rate_table_new(const struct rate_point *points, size_t count);
void rate_table_free(struct rate_table *table);

double rate_table_at(const struct rate_table *table, double range, double ratio);

/* Where the table was measured, at a ratio. */
struct rate_reach rate_table_reach(const struct rate_table *table, double ratio);

/* The slope of log rate over log dK, from end to end of the first curve. */
double rate_table_exponent(const struct rate_table *table);

#endif
