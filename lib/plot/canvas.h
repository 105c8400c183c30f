/* An RGB picture with smooth lines and text. Pixel (0, 0) is at the top left. */
#ifndef PUMPD_PLOT_CANVAS_H
#define PUMPD_PLOT_CANVAS_H

#include "lib/geometry/polyline.h"

struct colour {
    unsigned char red, green, blue;
};

#define BLACK ((struct colour){20, 20, 20})
#define WHITE ((struct colour){255, 255, 255})

/* The owner frees `pixels`. */
struct canvas {
    size_t width, height;
    struct colour *pixels;
    struct box clip;
};

struct canvas canvas_new(size_t width, size_t height);

/* `share` of the way from one colour to another. */
struct colour colour_mix(struct colour from, struct colour to, double share);

void canvas_line(struct canvas *canvas, struct segment line, double width, struct colour colour);

struct text_style {
    double height; /* of a capital */
    double anchor; /* 0 puts the start at the point, 1 the end */
    bool upward;
};

/* `at` is halfway up a capital. Characters beyond ASCII show as '?'. */
void canvas_text(struct canvas *canvas, struct vec at, const char *text, struct text_style style,
                 struct colour colour);
double text_width(const char *text, double height);

/* A colour scale over [0, 1], in equal steps of perceived lightness from dark violet to yellow. */
struct colour colour_scale(double value);

/* Colours that tell curves apart, also to the colour-blind (Okabe and Ito's set). */
struct colour colour_series(size_t index);

#endif
