#include "lib/model/rate_table.h"

#include "lib/base/memory.h"
#include "lib/base/sort.h"
#include "lib/geometry/vec.h"

/* Rates whose logarithms differ by less are one row. */
static const double SAME_RATE = 1e-9;

static double between(double from, double to, double share)
{
    return from + share * (to - from);
}

/* The log dK at which a curve has each of the table's rates. */
static void resample(const struct rate_table *table, const struct rate_point *curve, size_t count,
                     double *log_ranges)
{
    size_t above = 1;
    for (size_t row = 0; row < table->row_count; row++) {
        while (above + 1 < count && log(curve[above].rate) < table->log_rates[row])
            above++;
        const struct rate_point low = curve[above - 1], high = curve[above];
        const double share = (table->log_rates[row] - log(low.rate)) / log(high.rate / low.rate);
        log_ranges[row] = between(log(low.range), log(high.range), share);
    }
}

struct rate_table rate_table_new(const struct rate_point *points, size_t count)
{
    struct rate_table table = {.row_count = count,
                               .reaches = allocate(count, sizeof *table.reaches),
                               .log_rates = allocate(count, sizeof(double))};
    for (size_t k = 0; k < count; k++) {
        table.log_rates[k] = log(points[k].rate);
        if (k == 0 || points[k].ratio != points[k - 1].ratio) {
            table.reaches[table.curve_count].first = points[k].range;
            APPEND(table.ratios, table.curve_count, points[k].ratio);
        }
        table.reaches[table.curve_count - 1].last = points[k].range;
    }

    if (table.curve_count > 1)
        table.row_count = sort_distinct(table.log_rates, count, SAME_RATE);
    table.log_ranges = allocate(table.curve_count * table.row_count, sizeof(double));
    for (size_t k = 0; table.curve_count == 1 && k < count; k++)
        table.log_ranges[k] = log(points[k].range);

    for (size_t curve = 0, first = 0; table.curve_count > 1 && first < count; curve++) {
        size_t end = first;
        while (end < count && points[end].ratio == table.ratios[curve])
            end++;
        resample(&table, points + first, end - first, table.log_ranges + curve * table.row_count);
        first = end;
    }
    return table;
}

void rate_table_free(struct rate_table *table)
{
    free(table->ratios);
    free(table->reaches);
    free(table->log_rates);
    free(table->log_ranges);
    *table = (struct rate_table){0};
}

/* The two curves that a ratio lies between, and its share of the way. */
struct curve_pair {
    size_t below, above;
    double share;
};

static struct curve_pair curves_at(const struct rate_table *table, double ratio)
{
    const size_t passed = count_up_to(table->ratios, table->curve_count, ratio);
    if (passed == 0 || passed == table->curve_count) {
        const size_t nearest = passed ? passed - 1 : 0;
        return (struct curve_pair){nearest, nearest, 0};
    }
    const double *ratios = &table->ratios[passed - 1];
    return (struct curve_pair){passed - 1, passed, (ratio - ratios[0]) / (ratios[1] - ratios[0])};
}

static double log_range_of(const struct rate_table *table, struct curve_pair pair, size_t row)
{
    return between(table->log_ranges[pair.below * table->row_count + row],
                   table->log_ranges[pair.above * table->row_count + row], pair.share);
}

double rate_table_at(const struct rate_table *table, double range, double ratio)
{
    const struct curve_pair pair = curves_at(table, ratio);
    const double log_range = log(range);
    size_t low = 0, high = table->row_count - 1;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (log_range_of(table, pair, middle) < log_range)
            low = middle;
        else
            high = middle;
    }

    const double from = log_range_of(table, pair, low), to = log_range_of(table, pair, high);
    return exp(
        between(table->log_rates[low], table->log_rates[high], (log_range - from) / (to - from)));
}

struct rate_reach rate_table_reach(const struct rate_table *table, double ratio)
{
    const struct curve_pair pair = curves_at(table, ratio);
    const struct rate_reach below = table->reaches[pair.below], above = table->reaches[pair.above];
    return (struct rate_reach){below.first * pow(above.first / below.first, pair.share),
                               below.last * pow(above.last / below.last, pair.share)};
}

double rate_table_exponent(const struct rate_table *table)
{
    const size_t last = table->row_count - 1;
    return (table->log_rates[last] - table->log_rates[0]) /
           (table->log_ranges[last] - table->log_ranges[0]);
}
