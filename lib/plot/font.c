/* A stroke font. A glyph is strokes between spaces, and a stroke is pairs of hexadecimal x and y,
 * with the baseline at 3, small letters up to a and capitals up to d. After '~' the inner points
 * are the corners of a smooth curve. */
#include "lib/plot/canvas.h"

#include "lib/base/memory.h"

#include <string.h>

static const char *const glyphs[] = {
    [' '] = "",
    ['!'] = "0d06 0303",
    ['"'] = "0d0a 2d2a",
    ['#'] = "133d 436d 0666 0a6a",
    ['$'] = "~6b5d0d09670313 3e32",
    ['%'] = "037d ~1d0d0a2a2d1d ~6353567673 7363",
    ['&'] = "~731a1d4d4a0703 ~034377",
    ['\''] = "0d0a",
    ['('] = "~3e0b0431",
    [')'] = "~0e3b3401",
    ['*'] = "2d27 0c48 084c",
    ['+'] = "0868 3b35",
    [','] = "131201",
    ['-'] = "0747",
    ['.'] = "0303",
    ['/'] = "025e",
    ['0'] = "~3d0d080333 ~3363686d3d",
    ['1'] = "1b3d33",
    ['2'] = "~0b1d6d6903 0363",
    ['3'] = "~0c1d6d6929 ~2969631304",
    ['4'] = "535d0666",
    ['5'] = "6d1d08 ~082a6a631304",
    ['6'] = "~5d0d06 ~0603636909 0906",
    ['7'] = "0d6d23",
    ['8'] = "~380a0d6d6a38 ~380703636738",
    ['9'] = "~13636a ~6a6d0d0767 676a",
    [':'] = "0303 0909",
    [';'] = "1919 131201",
    ['<'] = "6b0865",
    ['='] = "0969 0666",
    ['>'] = "0b6805",
    ['?'] = "~0b1d5d5a2826 2323",
    ['@'] = "~6a2a256569 ~696d0d0363",
    ['A'] = "034d83 1777",
    ['B'] = "030d3d ~3d6d6939 0939 ~39797333 3303",
    ['C'] = "~7b6d0d08 ~08036375",
    ['D'] = "030d2d ~2d7d7323 2303",
    ['E'] = "6d0d0363 0858",
    ['F'] = "6d0d03 0858",
    ['G'] = "~7b6d0d08 ~08037377 777848",
    ['H'] = "030d 737d 0878",
    ['I'] = "030d",
    ['J'] = "5d56 ~56530305",
    ['K'] = "030d 6d07 2973",
    ['L'] = "0d0363",
    ['M'] = "030d458d83",
    ['N'] = "030d737d",
    ['O'] = "~4d0d080343 ~4383888d4d",
    ['P'] = "030d3d ~3d7d7737 3707",
    ['Q'] = "~4d0d080343 ~4383888d4d 5582",
    ['R'] = "030d3d ~3d7d7737 3707 3773",
    ['S'] = "~7b6d0d0948 ~4877731305",
    ['T'] = "0d8d 4d43",
    ['U'] = "0d07 ~07037377 777d",
    ['V'] = "0d438d",
    ['W'] = "0d335c73ad",
    ['X'] = "0d73 037d",
    ['Y'] = "0d488d 4843",
    ['Z'] = "0d7d0373",
    ['['] = "2e0e0121",
    ['\\'] = "0e52",
    [']'] = "0e2e2101",
    ['^'] = "0a2d4a",
    ['_'] = "0262",
    ['`'] = "0d1b",
    ['a'] = "~192a5a58 5853 ~570703 ~033355",
    ['b'] = "0d03 ~081a6a6313 1305",
    ['c'] = "~594a0a0343 4354",
    ['d'] = "6d63 ~685a0a0353 5365",
    ['e'] = "0767 ~676a0a07 ~07035364",
    ['f'] = "~4d1d1a 1a13 0a4a",
    ['g'] = "6a63 ~63601001 ~685a0a0353 5365",
    ['h'] = "0d03 ~081a5a58 5853",
    ['i'] = "0a03 0d0d",
    ['j'] = "2a22 ~222000 2d2d",
    ['k'] = "0d03 5a06 2753",
    ['l'] = "0d03",
    ['m'] = "0a03 ~081a4a48 4843 ~485a8a88 8883",
    ['n'] = "0a03 ~081a5a58 5853",
    ['o'] = "~3a0a0333 ~33636a3a",
    ['p'] = "0a00 ~081a6a6313 1305",
    ['q'] = "6a60 ~685a0a0353 5365",
    ['r'] = "0a03 ~071a4a",
    ['s'] = "~594a0a0737 ~3756531304",
    ['t'] = "1c15 ~151343 0a4a",
    ['u'] = "0a05 ~05034355 5a53",
    ['v'] = "0a336a",
    ['w'] = "0a234a638a",
    ['x'] = "0a53 035a",
    ['y'] = "0a33 6a33 ~332000",
    ['z'] = "0a5a0353",
    ['{'] = "~3e1e1908 ~08171131",
    ['|'] = "0e01",
    ['}'] = "~0e2e2938 ~38272101",
    ['~'] = "~081a5668",
};

static const double CAPITAL = 10, MIDDLE = 8, GAP = 2.4, SPACE = 3;

static double digit(char c)
{
    return c <= '9' ? c - '0' : c - 'a' + 10;
}

/* NULL for the later bytes of a UTF-8 character. */
static const char *glyph_of(char c)
{
    const unsigned char code = (unsigned char)c;
    return (code & 0xC0) == 0x80 ? NULL : glyphs[code >= ' ' && code <= '~' ? code : '?'];
}

static double advance_of(char c)
{
    const char *glyph = glyph_of(c);
    double width = c >= '0' && c <= '9' ? 6 : c == ' ' ? SPACE : 0;
    for (const char *p = glyph; p && *p; p += strchr(" ~", *p) ? 1 : 2)
        width = strchr(" ~", *p) ? width : higher(width, digit(*p));
    return glyph ? width + GAP : 0;
}

double text_width(const char *text, double height)
{
    double width = 0;
    for (; *text; text++)
        width += advance_of(*text);
    return higher(width - GAP, 0) * height / CAPITAL;
}

/* Chaikin's corner cutting, which keeps the ends. */
static void smooth(struct polyline *line)
{
    struct polyline cut = {0};
    polyline_add(&cut, line->points[0]);
    for (size_t k = 0; k + 1 < line->count; k++) {
        if (k > 0)
            polyline_add(&cut,
                         segment_at(polyline_edge(line, k), k + 2 < line->count ? 0.25 : 0.5));
        if (k + 2 < line->count)
            polyline_add(&cut, segment_at(polyline_edge(line, k), k > 0 ? 0.75 : 0.5));
    }
    polyline_add(&cut, polyline_from_end(line, 1, 0));
    free(line->points);
    *line = cut;
}

static void draw_glyph(struct canvas *canvas, const char *glyph, struct vec origin, struct vec axis,
                       struct colour colour)
{
    while (*glyph) {
        const bool curved = *glyph == '~';
        struct polyline line = {0};
        for (glyph += curved; *glyph && *glyph != ' '; glyph += 2)
            APPEND(line.points, line.count,
                   add(origin, from_frame(vec(digit(glyph[0]), MIDDLE - digit(glyph[1])), axis)));
        for (size_t pass = 0; curved && line.count > 2 && pass < 2; pass++)
            smooth(&line);
        for (size_t k = 0; k + 1 < line.count; k++) {
            const struct segment edge = polyline_edge(&line, k);
            canvas_line(canvas, edge, norm(axis) * (same_point(edge.a, edge.b) ? 1.7 : 1), colour);
        }
        free(line.points);
        glyph += *glyph == ' ';
    }
}

void canvas_text(struct canvas *canvas, struct vec at, const char *text, struct text_style style,
                 struct colour colour)
{
    const struct vec direction = style.upward ? vec(0, -1) : vec(1, 0),
                     axis = scale(direction, style.height / CAPITAL);
    at = along(at, direction, -style.anchor * text_width(text, style.height));
    for (; *text; text++) {
        if (glyph_of(*text))
            draw_glyph(canvas, glyph_of(*text), at, axis, colour);
        at = along(at, axis, advance_of(*text));
    }
}
