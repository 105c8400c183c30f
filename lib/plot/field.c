/* A field in colour, with the body's outline, its cracks and a colour bar. */
#include "lib/plot/axes.h"

#include "lib/base/memory.h"
#include "lib/plot/damage.h"

#include <stdio.h>

/* Ems for the colour bar, and for the key. */
static const double BAR_ROOM = 13, KEY_ROOM = 2;

/* Ratios of length to width. A view above the first is stretched across, to within the second. An
 * area is never above the third, as it needs room for its labels. */
static const double SLENDER = 12, STRETCHED = 8, FLATTEST_AREA = 4;

static const double MARGIN = 0.02;

static const struct pen OUTLINE_PEN = {0.1, {20, 20, 20}}, OVERLAY_PEN = {0.07, {20, 20, 20}},
                        HALO_PEN = {0.36, {255, 255, 255}}, INITIAL_PEN = {0.2, {20, 20, 20}},
                        GROWTH_PEN = {0.2, {220, 30, 30}};

/* The least of 2, 5, 10, 20 and so on that makes a slender part legible; 1 if it is not slender. */
static double stretch_across(double length, double width)
{
    static const double steps[] = {2, 2.5, 2};
    double factor = 1;
    if (!(width > 0) || length <= SLENDER * width)
        return factor;
    for (size_t k = 0; length > STRETCHED * factor * width; k++)
        factor *= steps[k % COUNT_OF(steps)];
    return factor;
}

struct raster plot_raster(struct figure figure, struct box view, bool true_scale)
{
    const struct vec span = box_span(view);
    const struct vec stretch =
        true_scale ? vec(1, 1)
                   : vec(stretch_across(span.y, span.x), stretch_across(span.x, span.y));

    /* Lengths as drawn, that is with the stretch. */
    const double margins = box_size(view) > 0 ? 2 * MARGIN * box_size(view) : 2;
    const double longer = box_size(view) + margins;
    const struct vec drawn = {higher(stretch.x * span.x + margins, longer / FLATTEST_AREA),
                              higher(stretch.y * span.y + margins, longer / FLATTEST_AREA)};

    const struct vec half = {drawn.x / stretch.x / 2, drawn.y / stretch.y / 2};
    const struct box padded = {sub(box_centre(view), half), add(box_centre(view), half)};
    const double pixels = (FIGURE_EMS - LEFT_EMS - BAR_ROOM) * (double)figure.width / FIGURE_EMS;
    return raster_new(padded, scale(drawn, pixels / longer), stretch);
}

static void paint(struct axes *axes, const struct raster *raster, struct colour_range range)
{
    enum { SHADES = 256 };
    struct colour shades[SHADES];
    for (size_t s = 0; s < SHADES; s++)
        shades[s] = colour_scale((double)s / (SHADES - 1));

    const size_t left = (size_t)axes->area.low.x, top = (size_t)axes->area.low.y;
    for (size_t y = 0; y < raster->height; y++)
        for (size_t x = 0; x < raster->width; x++) {
            const double share =
                (raster->values[y * raster->width + x] - range.low) / (range.high - range.low);
            if (!isnan(share))
                axes->canvas.pixels[(top + y) * axes->canvas.width + left + x] =
                    shades[(size_t)lround(clamp(share, 0, 1) * (SHADES - 1))];
        }
}

/* A point on the end of the bar, which says that values go on beyond it. `way` is -1 for up. */
static void draw_arrow(struct axes *axes, struct segment base, double way, struct colour colour)
{
    const size_t rows = (size_t)axes->em;
    const struct vec apex = along(segment_at(base, 0.5), vec(0, way), (double)rows);
    for (size_t row = 1; row < rows; row++) {
        const double share = (double)row / (double)rows;
        const struct segment line = {blend(base.a, apex, share), blend(base.b, apex, share)};
        canvas_line(&axes->canvas, line, 1, colour);
    }
    canvas_line(&axes->canvas, (struct segment){base.a, apex}, 1, BLACK);
    canvas_line(&axes->canvas, (struct segment){base.b, apex}, 1, BLACK);
}

static void draw_colour_bar(struct axes *axes, const char *name, struct colour_range range)
{
    const double left = round(axes->area.high.x + 1.5 * axes->em);
    const double right = round(left + 1.4 * axes->em);
    const double top = axes->area.low.y, bottom = axes->area.high.y;

    for (size_t row = (size_t)top; row <= (size_t)bottom; row++)
        canvas_line(&axes->canvas, (struct segment){{left, (double)row}, {right, (double)row}}, 1,
                    colour_scale((bottom - (double)row) / (bottom - top)));
    axes_outline(axes, (struct box){{left, top}, {right, bottom}});
    if (range.above)
        draw_arrow(axes, (struct segment){{left, top}, {right, top}}, -1, colour_scale(1));
    if (range.below)
        draw_arrow(axes, (struct segment){{left, bottom}, {right, bottom}}, 1, colour_scale(0));

    const double room = axes_ticks(axes, (struct segment){{right, bottom}, {right, top}}, range.low,
                                   range.high, ON_RIGHT, 0);
    const double x = lower(right + room, (double)axes->canvas.width - axes->em);
    axes_label(axes, vec(x, (top + bottom) / 2), name, 0.5, true);
}

static void draw_cracks(struct axes *axes, const struct field_plot *plot)
{
    axes_lines(axes, plot->cracks, false, HALO_PEN);
    axes_lines(axes, plot->cracks, false, GROWTH_PEN);
    axes_lines(axes, plot->initial_cracks, false, HALO_PEN);
    axes_lines(axes, plot->initial_cracks, false, INITIAL_PEN);
}

/* The line below the figure: what the colours of cracks and damage mean, and whether the scale is
 * true. */
static void draw_key(struct axes *axes, const struct field_plot *plot)
{
    const struct vec stretch = plot->raster->stretch;
    struct vec at = {LEFT_EMS * axes->em, (double)axes->canvas.height - 1.4 * axes->em};

    if (plot->key && plot->initial_cracks && plot->initial_cracks->count)
        at = axes_key(axes, at, INITIAL_PEN, "initial crack");
    if (plot->key)
        at = axes_key(axes, at, GROWTH_PEN, "growth");
    if (plot->damage_key)
        at = damage_draw_key(axes, at);
    if (stretch.x != stretch.y) {
        char text[64];
        snprintf(text, sizeof text, "%c is stretched %g times", stretch.x > stretch.y ? 'x' : 'y',
                 higher(stretch.x, stretch.y));
        axes_label(axes, at, text, 0, false);
    }
}

struct canvas plot_field(struct figure figure, const struct field_plot *plot)
{
    const struct raster *raster = plot->raster;
    const struct vec size = {(double)(raster->width - 1), (double)(raster->height - 1)};
    const bool keyed = plot->key || plot->damage_key || raster->stretch.x != raster->stretch.y;
    struct axes axes = axes_new(figure, raster->view, size, BAR_ROOM, keyed ? KEY_ROOM : 0);

    if (plot->name) {
        paint(&axes, raster, plot->range);
        draw_colour_bar(&axes, plot->name, plot->range);
    }
    if (plot->damage)
        damage_paint(&axes, plot->damage);
    axes_lines(&axes, plot->rings, true, OUTLINE_PEN);
    draw_cracks(&axes, plot);
    axes_lines(&axes, plot->overlay, false, OVERLAY_PEN);

    axes_frame(&axes, figure, false);
    draw_key(&axes, plot);
    return axes.canvas;
}
