#include "lib/plot/plot.h"

#include "lib/base/memory.h"

#include <stdio.h>

/* In ems, the height of the type; a figure is this many ems wide. */
static const double EMS = 72, LEFT = 9, TOP = 3.5, BOTTOM = 5, BAR_ROOM = 13, PLAIN_ROOM = 3;

struct axes {
    struct canvas canvas;
    struct box area; /* pixels */
    struct box view;
    double em;
};

static struct vec to_pixels(const struct axes *axes, struct vec p)
{
    const struct vec view = box_span(axes->view), area = box_span(axes->area);
    return vec(axes->area.low.x + (p.x - axes->view.low.x) / view.x * area.x,
               axes->area.high.y - (p.y - axes->view.low.y) / view.y * area.y);
}

static struct axes axes_new(struct figure figure, struct box view, struct vec size, double right)
{
    const double em = (double)figure.width / EMS,
                 left = round(LEFT * em + ((EMS - LEFT - right) * em - size.x) / 2),
                 top = round(TOP * em);
    return (struct axes){canvas_new(figure.width, (size_t)(top + size.y + BOTTOM * em)),
                         {{left, top}, {left + round(size.x), top + round(size.y)}},
                         view,
                         em};
}

static void label(struct axes *axes, struct vec at, const char *text, double anchor, bool upward)
{
    canvas_text(&axes->canvas, at, text, (struct text_style){axes->em * 0.95, anchor, upward},
                BLACK);
}

enum side { BELOW, ON_LEFT, ON_RIGHT };

/* Round numbers along an edge that runs from `low` to `high`. Returns the room that they took. */
static double ticks(struct axes *axes, struct segment edge, double low, double high, enum side side,
                    double grid)
{
    const double largest = higher(fabs(low), fabs(high)), offset = log10(largest / (high - low));
    const double wanted =
        (high - low) /
        higher(segment_length(edge) / (axes->em * (side == BELOW ? 7 + offset : 4.5)), 2);
    const double decade = pow(10, floor(log10(wanted))),
                 step = decade * (wanted > 5 * decade   ? 10
                                  : wanted > 2 * decade ? 5
                                                        : 2);
    const struct vec out = side == BELOW ? vec(0, 1) : vec(side == ON_LEFT ? -1 : 1, 0);
    const int digits = (int)clamp(floor(log10(largest)) - floor(log10(step)) + 1, 1, 15);
    double room = 0;
    for (int k = 0; k < 40; k++) {
        const double value = (ceil(low / step - 1e-9) + k) * step + 0.0;
        if (!(value <= high + 1e-9 * step))
            break;
        const struct vec exact = segment_at(edge, (value - low) / (high - low)),
                         at = {round(exact.x), round(exact.y)};
        char text[32];
        if (value != 0 && (largest >= 1e5 || largest < 1e-2))
            snprintf(text, sizeof text, "%.*e", digits - 1, value);
        else
            snprintf(text, sizeof text, "%.*g", digits + 4, value);
        if (grid > 0)
            canvas_line(&axes->canvas, (struct segment){at, along(at, out, -grid)}, 1,
                        (struct colour){228, 228, 228});
        canvas_line(&axes->canvas, (struct segment){at, along(at, out, 0.4 * axes->em)}, 1, BLACK);
        label(axes, along(at, out, axes->em * (side == BELOW ? 1.4 : 0.8)), text,
              side == BELOW ? 0.5 : side == ON_LEFT, false);
        room = higher(room, text_width(text, axes->em));
    }
    return room + 2 * axes->em;
}

static void outline(struct axes *axes, struct box box)
{
    for (size_t k = 0; k < 4; k++)
        canvas_line(&axes->canvas,
                    (struct segment){box_corner(box, k), box_corner(box, (k + 1) % 4)}, 1, BLACK);
}

static void frame(struct axes *axes, struct figure figure, bool grid)
{
    const struct box a = axes->area;
    const struct vec corner = {a.low.x, a.high.y};
    ticks(axes, (struct segment){corner, a.high}, axes->view.low.x, axes->view.high.x, BELOW,
          grid * box_span(a).y);
    const double room = ticks(axes, (struct segment){corner, a.low}, axes->view.low.y,
                              axes->view.high.y, ON_LEFT, grid * box_span(a).x);
    outline(axes, a);
    label(axes, vec(box_centre(a).x, a.high.y + 3.4 * axes->em), figure.x_label, 0.5, false);
    label(axes, vec(higher(a.low.x - room, axes->em), box_centre(a).y), figure.y_label, 0.5, true);
    canvas_text(&axes->canvas, vec(box_centre(a).x, a.low.y - 1.7 * axes->em), figure.title,
                (struct text_style){1.1 * axes->em, 0.5, false}, BLACK);
}

static void draw_line(struct axes *axes, const struct polyline *line, bool closed, double width,
                      struct colour colour)
{
    const struct box everywhere = axes->canvas.clip;
    axes->canvas.clip = axes->area;
    for (size_t k = 0; k + (closed || line->count == 1 ? 0 : 1) < line->count; k++) {
        const struct segment edge = polyline_edge(line, k);
        canvas_line(&axes->canvas,
                    (struct segment){to_pixels(axes, edge.a), to_pixels(axes, edge.b)},
                    width * axes->em, colour);
    }
    axes->canvas.clip = everywhere;
}

static void draw_lines(struct axes *axes, const struct polylines *lines, bool closed, double width,
                       struct colour colour)
{
    for (size_t i = 0; lines && i < lines->count; i++)
        draw_line(axes, &lines->items[i], closed, width, colour);
}

static void splat(struct axes *axes, const struct field_plot *plot, double pixel)
{
    enum { SHADES = 256 };
    const struct box area = axes->area;
    const size_t width = axes->canvas.width;
    float *closeness = allocate(width * axes->canvas.height, sizeof *closeness);
    struct colour shades[SHADES];
    for (size_t s = 0; s < SHADES; s++)
        shades[s] = colour_scale((double)s / (SHADES - 1));
    for (size_t n = 0; n < plot->count; n++) {
        const struct vec at = to_pixels(axes, plot->points[n]);
        const double radius = clamp(plot->radii[n] / pixel, 0.75, 200),
                     share = (plot->values[n] - plot->low) / (plot->high - plot->low);
        const struct box box = box_around(at, radius);
        for (size_t y = (size_t)clamp(ceil(box.low.y), area.low.y, area.high.y);
             (double)y <= lower(box.high.y, area.high.y); y++)
            for (size_t x = (size_t)clamp(ceil(box.low.x), area.low.x, area.high.x);
                 (double)x <= lower(box.high.x, area.high.x); x++) {
                const double gap = distance(vec((double)x, (double)y), at);
                if (gap > radius || (float)(1 / (1 + gap)) <= closeness[y * width + x])
                    continue;
                closeness[y * width + x] = (float)(1 / (1 + gap));
                axes->canvas.pixels[y * width + x] =
                    shades[(size_t)(clamp(share, 0, 1) * (SHADES - 1) + 0.5)];
            }
    }
    for (size_t y = 0; plot->mask && y < axes->canvas.height; y++)
        for (size_t x = 0; x < width; x++)
            if (closeness[y * width + x] > 0 &&
                !segments_enclose(
                    plot->mask, along(axes->view.low,
                                      vec((double)x - area.low.x, area.high.y - (double)y), pixel)))
                axes->canvas.pixels[y * width + x] = WHITE;
    free(closeness);
}

static void colour_bar(struct axes *axes, const struct field_plot *plot)
{
    const double left = round(axes->area.high.x + 1.5 * axes->em);
    const struct box bar = {{left, axes->area.low.y},
                            {round(left + 1.4 * axes->em), axes->area.high.y}};
    for (size_t row = (size_t)bar.low.y; row <= (size_t)bar.high.y; row++)
        canvas_line(&axes->canvas,
                    (struct segment){{bar.low.x, (double)row}, {bar.high.x, (double)row}}, 1,
                    colour_scale((bar.high.y - (double)row) / box_span(bar).y));
    outline(axes, bar);
    const double room = ticks(axes, (struct segment){bar.high, {bar.high.x, bar.low.y}}, plot->low,
                              plot->high, ON_RIGHT, 0);
    label(axes,
          vec(lower(bar.high.x + room, (double)axes->canvas.width - axes->em), box_centre(bar).y),
          plot->name, 0.5, true);
}

/* With a margin, and no more than five times as wide as high. */
static struct box padded(struct box view)
{
    view = box_grown(view, box_size(view) > 0 ? 0.02 * box_size(view) : 1);
    const struct vec span = box_span(view), more = {higher(span.y / 5 - span.x, 0) / 2,
                                                    higher(span.x / 5 - span.y, 0) / 2};
    return (struct box){sub(view.low, more), add(view.high, more)};
}

double plot_pixel_size(struct figure figure, struct box view)
{
    return box_size(padded(view)) / ((EMS - LEFT - BAR_ROOM) * (double)figure.width / EMS);
}

struct canvas plot_field(struct figure figure, const struct field_plot *plot)
{
    const double pixel = plot_pixel_size(figure, plot->view);
    const struct box view = padded(plot->view);
    struct axes axes = axes_new(figure, view, scale(box_span(view), 1 / pixel), BAR_ROOM);
    splat(&axes, plot, pixel);
    draw_lines(&axes, plot->rings, true, 0.1, BLACK);
    draw_lines(&axes, plot->cracks, false, 0.28, WHITE);
    draw_lines(&axes, plot->cracks, false, 0.14, (struct colour){220, 30, 30});
    draw_lines(&axes, plot->overlay, false, 0.07, BLACK);
    frame(&axes, figure, false);
    if (plot->count)
        colour_bar(&axes, plot);
    return axes.canvas;
}

/* A range with a margin, that starts at zero if that is near. */
static void widen(double *low, double *high)
{
    const double margin = *high - *low > 1e-12 * fabs(*high) ? 0.04 * (*high - *low)
                          : *high != 0                       ? 0.1 * fabs(*high)
                                                             : 1;
    *low = *low >= 0 && *low < 0.3 * *high ? 0 : *low - margin;
    *high += margin;
}

static void legend(struct axes *axes, const char *const *names, size_t count)
{
    for (size_t c = 0; c < count && (double)c < box_span(axes->area).y / (2 * axes->em) - 1; c++) {
        const struct vec at = along(axes->area.low, vec(1.5, 1.8 + 1.8 * (double)c), axes->em);
        canvas_line(&axes->canvas, (struct segment){at, along(at, vec(2, 0), axes->em)},
                    0.2 * axes->em, colour_series(c));
        label(axes, along(at, vec(2.8, 0), axes->em), names[c], 0, false);
    }
}

struct canvas plot_curves(struct figure figure, const struct polylines *curves,
                          const char *const *names)
{
    enum { MOST_DOTS = 120 };
    struct box view = box_empty();
    for (size_t c = 0; c < curves->count; c++)
        for (size_t k = 0; k < curves->items[c].count; k++)
            view = box_with(view, curves->items[c].points[k]);
    if (view.low.x > view.high.x)
        view = (struct box){{0, 0}, {1, 1}};
    widen(&view.low.x, &view.high.x);
    widen(&view.low.y, &view.high.y);
    struct axes axes =
        axes_new(figure, view, scale(vec(EMS - LEFT - PLAIN_ROOM, 38), (double)figure.width / EMS),
                 PLAIN_ROOM);
    frame(&axes, figure, true);
    for (size_t c = 0; c < curves->count; c++) {
        const struct polyline *curve = &curves->items[c];
        draw_line(&axes, curve, false, 0.14, colour_series(c));
        for (size_t k = 0; curve->count <= MOST_DOTS && k < curve->count; k++)
            draw_line(&axes, &(struct polyline){1, &curve->points[k]}, false, 0.4,
                      colour_series(c));
    }
    if (curves->count > 1)
        legend(&axes, names, curves->count);
    return axes.canvas;
}
