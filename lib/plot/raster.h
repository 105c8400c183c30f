/* A field's values at the pixels of a picture. */
#ifndef PUMPD_PLOT_RASTER_H
#define PUMPD_PLOT_RASTER_H

#include "lib/geometry/segment.h"

/* The first pixel is at the view's top left corner, and the last at its bottom right. The owner
 * frees `values`, which go row by row and are NAN where there is nothing. */
struct raster {
    struct box view;
    size_t width, height;
    struct vec stretch; /* how many times each axis is drawn longer than true */
    double *values;
};

/* Blank, over `size` pixels between its first and its last. */
struct raster raster_new(struct box view, struct vec size, struct vec stretch);

/* What a pixel measures in the view, each way. */
struct vec raster_pixel(const struct raster *raster);

/* Each point colours the pixels nearest to it, within its radius. */
void raster_splat(struct raster *raster, size_t count, const struct vec *points,
                  const double *values, const double *radii);

/* Blanks the pixels that the edges do not enclose. */
void raster_mask(struct raster *raster, const struct segments *edges);

/* A field that is smooth but for some lines. Everything is borrowed. */
struct sampler {
    double (*value_at)(const void *context, struct vec p); /* for any thread; NAN outside */
    const void *context;
    const struct segments *edges, *cracks;
};

/* Evaluates every pixel beside those lines, and elsewhere interpolates over a few pixels. */
void raster_sample(struct raster *raster, const struct sampler *sampler);

#endif
