/* The parts of nodes-plot. */
#ifndef PUMPD_TOOLS_DRAWING_H
#define PUMPD_TOOLS_DRAWING_H

#include "formats/stream/input.h"
#include "lib/plot/plot.h"

/* The options as typed; NULL where not given. */
struct wishes {
    const char *column, *table_name, *x_column, *group, *load_curve, *deform, *range, *view_text,
        *true_scale, *overlay, *title, *width_text, *frames_text, *damage, *peak;
};

/* One input. Owns everything but the table, which is NULL for the geometry alone. */
struct subject {
    struct input input;
    struct table_list tables;
    const struct table *table;
};

/* What a picture of a field needs of its input. Owns everything; a zeroed struct may be freed. */
struct plot_frame {
    char heading[2 * NAME_SIZE];
    struct box view; /* without the raster's margin */
    struct raster raster;
    struct raster damage; /* has no values if none is shown */
    struct polylines rings, cracks, initial_cracks;

    /* The values that the colour scale is made from: their extremes, and a fair sample of them. */
    double lowest, highest;
    double strength; /* where damage is shown, no stress above it is real; else 0 */
    size_t sample_count;
    double *samples;
};

/* values.c */

/* A column, or one derived from others: u and v are sizes, s1 is the largest principal stress.
 * The caller frees it; NULL on failure. */
double *values_of(const struct table *table, const char *name, struct error *err);

/* The column that is coloured. */
const char *coloured_column(const struct wishes *wishes);

/* Reads an option's lows and then as many highs, between commas, unless the text is NULL. */
bool parse_bounds(const char *option, const char *text, double *values, size_t count,
                  struct error *err);

/* "load 0.5, time 1e-5", as far as the table, which may be NULL, tells. */
void load_heading(const struct table *table, char heading[NAME_SIZE]);

/* frame.c */

/* With `first`, which may be NULL, the frame shows the same view as that one. The cracks and the
 * damage are those of `run`, which is the subject itself but for --peak. */
bool frame_make(struct plot_frame *frame, const struct subject *subject, const struct subject *run,
                const struct wishes *wishes, struct figure figure, const struct plot_frame *first,
                struct error *err);
void frame_free(struct plot_frame *frame);

/* peak.c */

/* Scales the frame of an earlier step to the peak force of its run, and heads it so. */
bool peak_scale(struct plot_frame *frame, const struct subject *step, const struct subject *run,
                struct error *err);

/* weakened.c. The table `weakened` may be NULL. */

/* Narrows the frame's view to the weakened bonds and the growth of its cracks, if there are any. */
bool weakened_zoom(struct plot_frame *frame, const struct table *weakened, struct error *err);

/* Makes the frame's damage, to match its raster. */
bool weakened_shade(struct plot_frame *frame, const struct table *weakened, struct figure figure,
                    struct error *err);

/* field.c and curves.c. The caller frees the canvases' pixels. */

/* A canvas for each frame, all on one colour scale. */
bool draw_fields(const struct plot_frame *frames, size_t count, const struct wishes *wishes,
                 struct figure figure, struct canvas *canvases, struct error *err);
bool draw_curves(const struct table *table, const struct wishes *wishes, struct figure figure,
                 struct canvas *canvas, struct error *err);

/* The force in a run's table `curve`, from the origin, with its peak marked. */
bool draw_load_curve(const struct table *table, struct figure figure, struct canvas *canvas,
                     struct error *err);

#endif
