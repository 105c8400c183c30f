#include "lib/plot/axes.h"

#include <stdio.h>

/* Ems above and below the area. */
static const double TOP = 3.5, BOTTOM = 5;

static const struct colour GRID_GREY = {228, 228, 228};

enum { MAX_TICKS = 40, TICK_SIZE = 32 };

struct axes axes_new(struct figure figure, struct box view, struct vec size, double right,
                     double below)
{
    const double em = (double)figure.width / FIGURE_EMS;
    const double spare = (FIGURE_EMS - LEFT_EMS - right) * em - size.x;
    const struct vec corner = {round(LEFT_EMS * em + spare / 2), round(TOP * em)};
    const size_t height = (size_t)(corner.y + size.y + (BOTTOM + below) * em);

    return (struct axes){.canvas = canvas_new(figure.width, height),
                         .area = {corner, add(corner, vec(round(size.x), round(size.y)))},
                         .view = view,
                         .em = em};
}

struct vec axes_pixel(const struct axes *axes, struct vec p)
{
    const struct vec view = box_span(axes->view), area = box_span(axes->area);
    return vec(axes->area.low.x + (p.x - axes->view.low.x) / view.x * area.x,
               axes->area.high.y - (p.y - axes->view.low.y) / view.y * area.y);
}

void axes_label(struct axes *axes, struct vec at, const char *text, double anchor, bool upward)
{
    canvas_text(&axes->canvas, at, text, (struct text_style){axes->em * 0.95, anchor, upward},
                BLACK);
}

/* The least of 2, 5 or 10 times a power of ten that is not below `wanted`. */
static double round_step(double wanted)
{
    const double decade = pow(10, floor(log10(wanted)));
    if (wanted > 5 * decade)
        return 10 * decade;
    return wanted > 2 * decade ? 5 * decade : 2 * decade;
}

/* With the digits that tell it from its neighbours, which are `step` away. */
static void format_tick(double value, double step, double largest, char text[TICK_SIZE])
{
    const int digits = (int)clamp(floor(log10(largest)) - floor(log10(step)) + 1, 1, 15);
    if (value != 0 && (largest >= 1e5 || largest < 1e-2))
        snprintf(text, TICK_SIZE, "%.*e", digits - 1, value);
    else
        snprintf(text, TICK_SIZE, "%.*g", digits + 4, value);
}

double axes_ticks(struct axes *axes, struct segment edge, double low, double high, enum side side,
                  double grid)
{
    const double largest = higher(fabs(low), fabs(high));
    const double extra_digits = log10(largest / (high - low));
    const double pitch = axes->em * (side == BELOW ? 7 + extra_digits : 4.5);
    const double intervals = higher(segment_length(edge) / pitch, side == BELOW ? 2 : 4);
    const double step = round_step((high - low) / intervals);
    const struct vec out = side == BELOW ? vec(0, 1) : vec(side == ON_LEFT ? -1 : 1, 0);

    double room = 0;
    for (int k = 0; k < MAX_TICKS; k++) {
        const double value = (ceil(low / step - 1e-9) + k) * step + 0.0;
        if (!(value <= high + 1e-9 * step))
            break;

        const struct vec exact = segment_at(edge, (value - low) / (high - low));
        const struct vec at = {round(exact.x), round(exact.y)};
        if (grid > 0)
            canvas_line(&axes->canvas, (struct segment){at, along(at, out, -grid)}, 1, GRID_GREY);
        canvas_line(&axes->canvas, (struct segment){at, along(at, out, 0.4 * axes->em)}, 1, BLACK);

        char text[TICK_SIZE];
        format_tick(value, step, largest, text);
        axes_label(axes, along(at, out, axes->em * (side == BELOW ? 1.4 : 0.8)), text,
                   side == BELOW ? 0.5 : side == ON_LEFT, false);
        room = higher(room, text_width(text, axes->em));
    }
    return room + 2 * axes->em;
}

void axes_outline(struct axes *axes, struct box box)
{
    for (size_t k = 0; k < 4; k++)
        canvas_line(&axes->canvas,
                    (struct segment){box_corner(box, k), box_corner(box, (k + 1) % 4)}, 1, BLACK);
}

void axes_frame(struct axes *axes, struct figure figure, bool grid)
{
    const struct box area = axes->area, view = axes->view;
    const struct vec corner = {area.low.x, area.high.y}, centre = box_centre(area);
    const struct vec grid_lengths = grid ? box_span(area) : vec(0, 0);

    axes_ticks(axes, (struct segment){corner, area.high}, view.low.x, view.high.x, BELOW,
               grid_lengths.y);
    const double room = axes_ticks(axes, (struct segment){corner, area.low}, view.low.y,
                                   view.high.y, ON_LEFT, grid_lengths.x);
    axes_outline(axes, area);

    axes_label(axes, vec(centre.x, area.high.y + 3.4 * axes->em), figure.x_label, 0.5, false);
    axes_label(axes, vec(higher(area.low.x - room, axes->em), centre.y), figure.y_label, 0.5, true);
    canvas_text(&axes->canvas, vec(centre.x, area.low.y - 1.7 * axes->em), figure.title,
                (struct text_style){1.1 * axes->em, 0.5, false}, BLACK);
}

void axes_line(struct axes *axes, const struct polyline *line, bool closed, struct pen pen)
{
    const struct box everywhere = axes->canvas.clip;
    const size_t edges = closed || line->count < 2 ? line->count : line->count - 1;

    axes->canvas.clip = axes->area;
    for (size_t k = 0; k < edges; k++) {
        const struct segment edge = polyline_edge(line, k);
        canvas_line(&axes->canvas,
                    (struct segment){axes_pixel(axes, edge.a), axes_pixel(axes, edge.b)},
                    pen.width * axes->em, pen.colour);
    }
    axes->canvas.clip = everywhere;
}

void axes_lines(struct axes *axes, const struct polylines *lines, bool closed, struct pen pen)
{
    for (size_t i = 0; lines && i < lines->count; i++)
        axes_line(axes, &lines->items[i], closed, pen);
}

struct vec axes_key(struct axes *axes, struct vec at, struct pen pen, const char *name)
{
    const struct vec right = {axes->em, 0};
    canvas_line(&axes->canvas, (struct segment){at, along(at, right, 2)}, pen.width * axes->em,
                pen.colour);
    axes_label(axes, along(at, right, 2.8), name, 0, false);
    return along(at, right, 2.8 + text_width(name, 1) + 2);
}
