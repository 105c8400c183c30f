/* Frames as pictures, on one colour scale. */
#include "tools/nodes-plot/drawing.h"

#include "formats/csv/lines.h"
#include "formats/io/text.h"
#include "lib/base/sort.h"

#include <string.h>

/* Stress is infinite at a tip, so its scale leaves out this share of the points at each end. */
static const double OUTLIERS = 0.004;

/* But an extreme stays if it lengthens the scale by less than this share, as that of a hole does.
 */
static const double MILD = 0.75;

/* A field that varies by less than this share is uniform, and its round-off is not shown. */
static const double UNIFORM = 1e-9;

/* `ends` come in as the extremes. */
static void leave_out_outliers(const struct plot_frame *frames, size_t count, double ends[2])
{
    double *pool = NULL;
    size_t size = 0;
    for (size_t f = 0; f < count; f++)
        for (size_t k = 0; k < frames[f].sample_count; k++)
            APPEND(pool, size, frames[f].samples[k]);
    if (!pool)
        return;

    size = sort_distinct(pool, size, -1);
    const size_t skipped = (size_t)(OUTLIERS * (double)size);
    const double low = pool[skipped], high = pool[size - 1 - skipped];
    free(pool);

    if (low - ends[0] > MILD * (high - low))
        ends[0] = low;
    if (ends[1] - high > MILD * (high - low))
        ends[1] = high;

    for (size_t f = 0; f < count; f++)
        if (frames[f].strength > higher(ends[0], 0) && frames[f].strength < ends[1]) {
            ends[1] = frames[f].strength;
            ends[0] = higher(ends[0], -frames[f].strength);
        }
}

static bool choose_range(const struct plot_frame *frames, size_t count, const struct wishes *wishes,
                         struct colour_range *range, struct error *err)
{
    double lowest = HUGE_VAL, highest = -HUGE_VAL;
    for (size_t f = 0; f < count; f++) {
        lowest = lower(lowest, frames[f].lowest);
        highest = higher(highest, frames[f].highest);
    }
    if (lowest > highest)
        lowest = highest = 0;

    double ends[2] = {lowest, highest};
    if (text_choose(coloured_column(wishes), "sxx|syy|sxy|s1") >= 0)
        leave_out_outliers(frames, count, ends);
    if (ends[1] - ends[0] <= UNIFORM * fabs(ends[1]))
        ends[1] = ends[0] + (ends[0] != 0 ? 0.1 * fabs(ends[0]) : 1);
    if (!parse_bounds("--range", wishes->range, ends, 2, err))
        return false;

    const double unseen = 0.01 * (ends[1] - ends[0]);
    *range = (struct colour_range){ends[0], ends[1], .below = (lowest < ends[0] - unseen),
                                   .above = (highest > ends[1] + unseen)};
    return true;
}

bool draw_fields(const struct plot_frame *frames, size_t count, const struct wishes *wishes,
                 struct figure figure, struct canvas *canvases, struct error *err)
{
    struct polylines overlay = {0};
    struct field_plot plot = {.overlay = &overlay};
    if (!choose_range(frames, count, wishes, &plot.range, err) ||
        (wishes->overlay && !lines_read_file(wishes->overlay, LINES_DRAWN, &overlay, err)))
        return false;

    const char *column = coloured_column(wishes);
    for (size_t f = 0; f < count; f++) {
        plot.key |= !polylines_equal(&frames[f].cracks, &frames[f].initial_cracks);
        plot.damage_key |= frames[f].damage.values != NULL;
        if (frames[f].sample_count)
            plot.name = strcmp(column, "s1") == 0 ? "principal stress s1" : column;
    }

    for (size_t f = 0; f < count; f++) {
        plot.raster = &frames[f].raster;
        plot.damage = frames[f].damage.values ? &frames[f].damage : NULL;
        plot.rings = &frames[f].rings;
        plot.cracks = &frames[f].cracks;
        plot.initial_cracks = &frames[f].initial_cracks;
        figure.title = wishes->title ? wishes->title : frames[f].heading;
        canvases[f] = plot_field(figure, &plot);
    }
    polylines_free(&overlay);
    return true;
}
