/* What all figures share: a framed area with ticks and labels, lines in it, and a key. */
#ifndef PUMPD_PLOT_AXES_H
#define PUMPD_PLOT_AXES_H

#include "lib/plot/plot.h"

/* In ems, the height of the type: a figure's width, and its margin on the left. */
enum { FIGURE_EMS = 72, LEFT_EMS = 9 };

/* The canvas goes to whoever made the axes. */
struct axes {
    struct canvas canvas;
    struct box area; /* pixels */
    struct box view; /* what the area shows */
    double em;       /* pixels */
};

struct pen {
    double width; /* ems */
    struct colour colour;
};

enum side { BELOW, ON_LEFT, ON_RIGHT };

/* An area of `size` pixels, with margins in ems on its right and below its labels. */
struct axes axes_new(struct figure figure, struct box view, struct vec size, double right,
                     double below);
struct vec axes_pixel(const struct axes *axes, struct vec p);

/* The ticks, the outline, the labels and the title. */
void axes_frame(struct axes *axes, struct figure figure, bool grid);

/* Lines of the view, cut off at the area. A line of one point is a dot. `lines` may be NULL. */
void axes_line(struct axes *axes, const struct polyline *line, bool closed, struct pen pen);
void axes_lines(struct axes *axes, const struct polylines *lines, bool closed, struct pen pen);

/* The rest take places in pixels. */
void axes_label(struct axes *axes, struct vec at, const char *text, double anchor, bool upward);
void axes_outline(struct axes *axes, struct box box);

/* Round numbers along an edge that runs from `low` to `high`, with grid lines of that many pixels.
 * Returns the room that they took. */
double axes_ticks(struct axes *axes, struct segment edge, double low, double high, enum side side,
                  double grid);

/* A stroke of the pen and its name. Returns where the next entry of a row may start. */
struct vec axes_key(struct axes *axes, struct vec at, struct pen pen, const char *name);

#endif
