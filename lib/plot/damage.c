#include "lib/plot/damage.h"

static const struct colour YIELDED = {255, 185, 235}, LOST = {205, 0, 190};

/* The field shows through, but never so much that the band takes its colour. */
static const double YIELDED_OPACITY = 0.75, LOST_OPACITY = 0.9;

/* Ems. The least radius is over twice that of a crack's line with its halo. */
static const double LEAST_RADIUS = 0.42, KEY_LENGTH = 3;

static struct colour shaded(struct colour ground, double damage)
{
    const double opacity = YIELDED_OPACITY + damage * (LOST_OPACITY - YIELDED_OPACITY);
    return colour_mix(ground, colour_mix(YIELDED, LOST, damage), opacity);
}

void damage_mark(struct raster *raster, struct figure figure, struct vec centre, double radius,
                 double damage)
{
    /* From here on in pixels, where a stretched view makes the disc an ellipse. */
    const struct vec pixel = raster_pixel(raster);
    const double least_radius = LEAST_RADIUS * (double)figure.width / FIGURE_EMS;
    const struct vec reach = {higher(radius / pixel.x, least_radius),
                              higher(radius / pixel.y, least_radius)};
    const struct vec at = {(centre.x - raster->view.low.x) / pixel.x,
                           (raster->view.high.y - centre.y) / pixel.y};
    const double width = (double)raster->width, height = (double)raster->height;

    const size_t bottom = (size_t)clamp(at.y + reach.y + 1, 0, height);
    for (size_t y = (size_t)clamp(ceil(at.y - reach.y), 0, height); y < bottom; y++) {
        const double half = reach.x * sqrt(higher(1 - square(((double)y - at.y) / reach.y), 0));
        const size_t right = (size_t)clamp(at.x + half + 1, 0, width);
        double *row = &raster->values[y * raster->width];
        for (size_t x = (size_t)clamp(ceil(at.x - half), 0, width); x < right; x++)
            if (isnan(row[x]) || row[x] < damage)
                row[x] = damage;
    }
}

void damage_paint(struct axes *axes, const struct raster *raster)
{
    const size_t left = (size_t)axes->area.low.x, top = (size_t)axes->area.low.y;
    for (size_t y = 0; y < raster->height; y++)
        for (size_t x = 0; x < raster->width; x++) {
            const double damage = raster->values[y * raster->width + x];
            struct colour *pixel = &axes->canvas.pixels[(top + y) * axes->canvas.width + left + x];
            if (!isnan(damage))
                *pixel = shaded(*pixel, damage);
        }
}

/* Returns the place that is `gap` ems past the text. */
static struct vec draw_word(struct axes *axes, struct vec at, const char *text, double gap)
{
    axes_label(axes, at, text, 0, false);
    return along(at, vec(axes->em, 0), text_width(text, 1) + gap);
}

struct vec damage_draw_key(struct axes *axes, struct vec at)
{
    const size_t columns = (size_t)(KEY_LENGTH * axes->em);
    const struct vec half = {0, LEAST_RADIUS * axes->em};

    at = draw_word(axes, at, "bonds: yielded", 0.5);
    for (size_t c = 0; c < columns; c++) {
        const struct vec middle = {round(at.x) + (double)c, at.y};
        canvas_line(&axes->canvas, (struct segment){sub(middle, half), add(middle, half)}, 1,
                    shaded(WHITE, (double)c / (double)(columns - 1)));
    }
    return draw_word(axes, along(at, vec(axes->em, 0), KEY_LENGTH + 0.5), "lost", 2);
}
