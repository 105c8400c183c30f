#include "lib/plot/raster.h"

#include "lib/base/memory.h"
#include "lib/base/parallel.h"

/* Pixels: the side of a block that is interpolated from its corners. */
enum { BLOCK = 4 };

/* Pixels: a point's reach, so that it is seen however small, and is quick to draw however large. */
static const double LEAST_RADIUS = 0.75, MOST_RADIUS = 200;

struct raster raster_new(struct box view, struct vec size, struct vec stretch)
{
    struct raster raster = {view, (size_t)round(size.x) + 1, (size_t)round(size.y) + 1, stretch,
                            NULL};
    raster.values = allocate(raster.width * raster.height, sizeof *raster.values);
    for (size_t k = 0; k < raster.width * raster.height; k++)
        raster.values[k] = NAN;
    return raster;
}

struct vec raster_pixel(const struct raster *raster)
{
    const struct vec span = box_span(raster->view);
    return vec(span.x / (double)(raster->width - 1), span.y / (double)(raster->height - 1));
}

static struct vec point_at(const struct raster *raster, size_t x, size_t y)
{
    const struct vec pixel = raster_pixel(raster);
    return vec(raster->view.low.x + (double)x * pixel.x, raster->view.high.y - (double)y * pixel.y);
}

/* The pixels from `first` up to `end` that lie within `radius` of `centre`, along one axis. */
struct pixel_run {
    size_t first, end;
};

static struct pixel_run run_around(double centre, double radius, size_t count)
{
    return (struct pixel_run){(size_t)clamp(ceil(centre - radius), 0, (double)count),
                              (size_t)clamp(floor(centre + radius) + 1, 0, (double)count)};
}

void raster_splat(struct raster *raster, size_t count, const struct vec *points,
                  const double *values, const double *radii)
{
    const struct vec pixel = raster_pixel(raster);
    const double longer = higher(pixel.x, pixel.y);
    float *closeness = allocate(raster->width * raster->height, sizeof *closeness);

    for (size_t n = 0; n < count; n++) {
        const double radius = clamp(radii[n], LEAST_RADIUS * longer, MOST_RADIUS * longer);
        const struct vec at = {(points[n].x - raster->view.low.x) / pixel.x,
                               (raster->view.high.y - points[n].y) / pixel.y};
        const struct pixel_run columns = run_around(at.x, radius / pixel.x, raster->width);
        const struct pixel_run rows = run_around(at.y, radius / pixel.y, raster->height);

        for (size_t y = rows.first; y < rows.end; y++)
            for (size_t x = columns.first; x < columns.end; x++) {
                const size_t k = y * raster->width + x;
                const double gap =
                    norm(vec(((double)x - at.x) * pixel.x, ((double)y - at.y) * pixel.y));
                const float close = (float)(longer / (longer + gap));
                if (gap <= radius && close > closeness[k]) {
                    closeness[k] = close;
                    raster->values[k] = values[n];
                }
            }
    }
    free(closeness);
}

void raster_mask(struct raster *raster, const struct segments *edges)
{
    for (size_t y = 0; y < raster->height; y++)
        for (size_t x = 0; x < raster->width; x++) {
            double *value = &raster->values[y * raster->width + x];
            if (!isnan(*value) && !segments_enclose(edges, point_at(raster, x, y)))
                *value = NAN;
        }
}

static bool any_meets(const struct segments *lines, struct box box, struct hits *hits)
{
    segments_near(lines, box, hits);
    for (size_t k = 0; k < hits->count; k++) {
        struct segment line = lines->items[hits->items[k]];
        if (segment_clip(&line, box))
            return true;
    }
    return false;
}

/* `above` and `below` each point to the values at two corners of the block. */
static void fill_block(struct raster *raster, const struct sampler *sampler, size_t left,
                       size_t top, const double *above, const double *below, struct hits *hits)
{
    const struct box block = {point_at(raster, left, top + BLOCK),
                              point_at(raster, left + BLOCK, top)};
    const struct vec margin = scale(raster_pixel(raster), 0.01); /* for lines along its sides */
    const struct box reach = {sub(block.low, margin), add(block.high, margin)};
    const bool cut =
        any_meets(sampler->edges, reach, hits) || any_meets(sampler->cracks, reach, hits);

    for (size_t y = top; y < least(top + BLOCK, raster->height); y++)
        for (size_t x = left; x < least(left + BLOCK, raster->width); x++) {
            const double across = (double)(x - left) / BLOCK, down = (double)(y - top) / BLOCK;
            const double upper = above[0] + across * (above[1] - above[0]);
            const double lower_edge = below[0] + across * (below[1] - below[0]);
            raster->values[y * raster->width + x] =
                cut ? sampler->value_at(sampler->context, point_at(raster, x, y))
                    : upper + down * (lower_edge - upper);
        }
}

void raster_sample(struct raster *raster, const struct sampler *sampler)
{
    const size_t columns = round_up(raster->width, BLOCK) / BLOCK;
    const size_t rows = round_up(raster->height, BLOCK) / BLOCK;
    const size_t stride = columns + 1;
    double *corners = allocate(stride * (rows + 1), sizeof *corners);

    OMP(parallel for schedule(dynamic, 4))
    for (size_t j = 0; j <= rows; j++)
        for (size_t i = 0; i <= columns; i++)
            corners[j * stride + i] =
                sampler->value_at(sampler->context, point_at(raster, i * BLOCK, j * BLOCK));

    OMP(parallel for schedule(dynamic, 4))
    for (size_t j = 0; j < rows; j++) {
        struct hits hits = {0};
        for (size_t i = 0; i < columns; i++)
            fill_block(raster, sampler, i * BLOCK, j * BLOCK, &corners[j * stride + i],
                       &corners[(j + 1) * stride + i], &hits);
        free(hits.items);
    }
    free(corners);
}
