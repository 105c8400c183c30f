#include "lib/plot/canvas.h"

#include "lib/base/memory.h"

#include <string.h>

struct canvas canvas_new(size_t width, size_t height)
{
    struct colour *pixels = allocate(width * height, sizeof *pixels);
    return (struct canvas){width,
                           height,
                           memset(pixels, 255, width * height * sizeof *pixels),
                           {{0, 0}, {(double)width - 1, (double)height - 1}}};
}

static unsigned char mix(unsigned char from, unsigned char to, double share)
{
    return (unsigned char)(from + (to - from) * share + 0.5);
}

struct colour colour_mix(struct colour from, struct colour to, double share)
{
    return (struct colour){mix(from.red, to.red, share), mix(from.green, to.green, share),
                           mix(from.blue, to.blue, share)};
}

void canvas_line(struct canvas *canvas, struct segment line, double width, struct colour colour)
{
    const struct box clip = canvas->clip;
    if (!segment_clip(&line, box_grown(clip, width)))
        return;
    const struct box box = box_grown(segment_box(line), width / 2 + 1);
    const size_t left = (size_t)clamp(box.low.x, clip.low.x, clip.high.x),
                 right = (size_t)clamp(box.high.x, clip.low.x, clip.high.x);
    for (size_t y = (size_t)clamp(box.low.y, clip.low.y, clip.high.y);
         y <= (size_t)clamp(box.high.y, clip.low.y, clip.high.y); y++)
        for (size_t x = left; x <= right; x++) {
            const double cover =
                clamp(width / 2 + 0.5 - segment_distance(line, vec((double)x, (double)y)), 0, 1);
            struct colour *p = &canvas->pixels[y * canvas->width + x];
            *p = colour_mix(*p, colour, cover);
        }
}

static unsigned char encode(double linear)
{
    linear = clamp(linear, 0, 1);
    return (unsigned char)(255 * (linear < 0.0031308 ? 12.92 * linear
                                                     : 1.055 * pow(linear, 1 / 2.4) - 0.055) +
                           0.5);
}

/* A helix in Ottosson's Oklab space, whose L is perceived lightness. */
struct colour colour_scale(double value)
{
    const double t = clamp(value, 0, 1), lightness = 0.30 + 0.62 * t;
    const struct vec ab = scale(heading((310 - 205 * t) * DEGREE),
                                0.095 + 0.3 * square(t - 0.42) * (t > 0.42 ? 0.85 : 0.7));
    const double l = pow(lightness + 0.3963378 * ab.x + 0.2158038 * ab.y, 3),
                 m = pow(lightness - 0.1055613 * ab.x - 0.0638542 * ab.y, 3);
    const double s = pow(lightness - 0.0894842 * ab.x - 1.2914855 * ab.y, 3);
    return (struct colour){encode(4.0767417 * l - 3.3077116 * m + 0.2309699 * s),
                           encode(-1.2684380 * l + 2.6097574 * m - 0.3413194 * s),
                           encode(-0.0041961 * l - 0.7034186 * m + 1.7076147 * s)};
}

struct colour colour_series(size_t index)
{
    static const struct colour set[] = {{0, 114, 178},   {213, 94, 0},  {0, 158, 115},
                                        {204, 121, 167}, {230, 159, 0}, {86, 180, 233},
                                        {20, 20, 20}};
    return set[index % COUNT_OF(set)];
}
