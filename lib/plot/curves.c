/* Curves on a grid, with a legend and one marked point. */
#include "lib/plot/axes.h"

/* Ems: the margin on the right, and the area's height. */
static const double RIGHT_ROOM = 3, HEIGHT = 38;

/* A curve with more points than this gets no dots on them. */
enum { MOST_DOTS = 120 };

/* A range with a margin, that starts at zero if that is near. */
static void widen(double *low, double *high)
{
    double margin = 0.04 * (*high - *low);
    if (*high - *low <= 1e-12 * fabs(*high))
        margin = *high != 0 ? 0.1 * fabs(*high) : 1;

    *low = *low >= 0 && *low < 0.3 * *high ? 0 : *low - margin;
    *high += margin;
}

static struct box choose_view(const struct curve_plot *plot)
{
    struct box view = box_empty();
    for (size_t c = 0; c < plot->curves->count; c++)
        for (size_t k = 0; k < plot->curves->items[c].count; k++)
            view = box_with(view, plot->curves->items[c].points[k]);
    if (view.low.x > view.high.x)
        view = (struct box){{0, 0}, {1, 1}};

    if (plot->mark_text) /* room for the text above the mark */
        view.high.y = higher(view.high.y, plot->mark.y + 0.07 * box_span(view).y);
    widen(&view.low.x, &view.high.x);
    widen(&view.low.y, &view.high.y);
    return view;
}

static void draw_dot(struct axes *axes, struct vec p, struct pen pen)
{
    axes_line(axes, &(struct polyline){1, &p}, false, pen);
}

static void draw_mark(struct axes *axes, struct vec p, const char *text)
{
    draw_dot(axes, p, (struct pen){0.9, colour_series(1)});

    const struct vec at = axes_pixel(axes, p);
    const double half = text_width(text, axes->em) / 2 + 0.5 * axes->em;
    const double x = clamp(at.x, axes->area.low.x + half, axes->area.high.x - half);
    axes_label(axes, vec(x, at.y - 1.7 * axes->em), text, 0.5, false);
}

static void draw_legend(struct axes *axes, const char *const *names, size_t count)
{
    const double fitting = box_span(axes->area).y / (2 * axes->em) - 1;
    for (size_t c = 0; c < count && (double)c < fitting; c++) {
        const struct vec at = along(axes->area.low, vec(1.5, 1.8 + 1.8 * (double)c), axes->em);
        axes_key(axes, at, (struct pen){0.2, colour_series(c)}, names[c]);
    }
}

struct canvas plot_curves(struct figure figure, const struct curve_plot *plot)
{
    const double em = (double)figure.width / FIGURE_EMS;
    const struct vec size = scale(vec(FIGURE_EMS - LEFT_EMS - RIGHT_ROOM, HEIGHT), em);
    struct axes axes = axes_new(figure, choose_view(plot), size, RIGHT_ROOM, 0);
    axes_frame(&axes, figure, true);

    for (size_t c = 0; c < plot->curves->count; c++) {
        const struct polyline *curve = &plot->curves->items[c];
        axes_line(&axes, curve, false, (struct pen){0.14, colour_series(c)});
        for (size_t k = 0; curve->count <= MOST_DOTS && k < curve->count; k++)
            draw_dot(&axes, curve->points[k], (struct pen){0.4, colour_series(c)});
    }

    if (plot->mark_text)
        draw_mark(&axes, plot->mark, plot->mark_text);
    if (plot->curves->count > 1)
        draw_legend(&axes, plot->names, plot->curves->count);
    return axes.canvas;
}
