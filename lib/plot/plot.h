/* Figures with axes: a field over a body, or curves. Everything passed in is borrowed; the caller
 * frees the pixels of the canvas that comes back. */
#ifndef PUMPD_PLOT_PLOT_H
#define PUMPD_PLOT_PLOT_H

#include "lib/plot/canvas.h"

struct figure {
    size_t width;
    const char *title, *x_label, *y_label;
};

struct field_plot {
    size_t count;
    const struct vec *points;
    const double *values,
        *radii; /* each point colours the pixels nearest to it, within its radius */
    const char *name;
    double low, high;
    const struct segments *mask; /* if not NULL, only pixels that it encloses are coloured */
    const struct polylines *rings, *cracks, *overlay;
    struct box view;
};

struct canvas plot_field(struct figure figure, const struct field_plot *plot);

/* The size of a pixel that plot_field would use, in the body's units. */
double plot_pixel_size(struct figure figure, struct box view);

/* `names` has one per curve. */
struct canvas plot_curves(struct figure figure, const struct polylines *curves,
                          const char *const *names);

#endif
