/* lib/plot: figures with axes, of a field over a body or of curves.
 *
 * Start here. Beneath this, axes.h frames a figure, raster.h samples a field, damage.h shades a
 * process zone, and canvas.h draws.
 * Everything passed in is borrowed; the caller frees the pixels of the canvas that comes back. */
#ifndef PUMPD_PLOT_PLOT_H
#define PUMPD_PLOT_PLOT_H

#include "lib/plot/canvas.h"
#include "lib/plot/raster.h"

struct figure {
    size_t width;
    const char *title, *x_label, *y_label;
};

/* The ends of the colour scale, and whether values lie beyond each. */
struct colour_range {
    double low, high;
    bool below, above;
};

/* Any of the lines may be NULL, and so may the damage. */
struct field_plot {
    const struct raster *raster;
    const char *name; /* of the colour bar; NULL for none */
    struct colour_range range;
    const struct polylines *rings, *overlay;
    const struct polylines *cracks, *initial_cracks; /* what only the first has is growth */
    bool key;                                        /* names those two kinds of line */
    const struct raster *damage; /* see damage.h; of the same view and size as the field */
    bool damage_key;
};

/* A blank raster for plot_field, which shows the view with a margin. Unless the scale must be true,
 * a slender view is stretched across. The caller frees its values. */
struct raster plot_raster(struct figure figure, struct box view, bool true_scale);
struct canvas plot_field(struct figure figure, const struct field_plot *plot);

struct curve_plot {
    const struct polylines *curves;
    const char *const *names; /* one per curve */
    const char *mark_text;    /* NULL for no mark */
    struct vec mark;
};

struct canvas plot_curves(struct figure figure, const struct curve_plot *plot);

#endif
