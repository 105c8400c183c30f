/* A picture in the making, for nodes-plot. */
#ifndef PUMPD_TOOLS_DRAWING_H
#define PUMPD_TOOLS_DRAWING_H

#include "formats/input.h"
#include "lib/plot/plot.h"

/* The options as typed; NULL where not given. */
struct wishes {
    const char *column, *table_name, *x_column, *group, *deform, *range, *view_text, *overlay,
        *title, *width_text, *output;
};

/* Owns everything but the wishes and the table, which is NULL for the geometry alone. */
struct drawing {
    const struct wishes *wishes;
    struct input input;
    struct shelf shelf;
    const struct table *table;
    struct figure figure;
    struct polylines cracks, overlay;
    struct canvas canvas;
};

/* Each makes the canvas. */
bool draw_field(struct drawing *d, struct error *err);
bool draw_curves(struct drawing *d, struct error *err);

/* A column, or one derived from others: u and v are sizes, s1 is the largest principal stress.
 * The caller frees it; NULL on failure. */
double *values_of(const struct table *table, const char *name, struct error *err);

#endif
