/* nodes-plot: a table in, a PNG of a field or of curves out. */
#include "formats/png.h"
#include "tools/common/cli.h"
#include "tools/nodes-plot/drawing.h"

#include <stdio.h>
#include <string.h>

static struct wishes wishes;

static const struct option options[] = {
    {'c', "column", "COLUMN", "what to colour (default u, the size of ux,uy); for curves a list",
     &wishes.column},
    {'t', "table", "TABLE", "the table to draw (default: the last nodes, else field)",
     &wishes.table_name},
    {'x', "against", "COLUMN", "draw curves against this column", &wishes.x_column},
    {'g', "group", "COLUMN,...", "start a new curve for each value of these columns",
     &wishes.group},
    {'d', "deform", "FACTOR", "displace the points by FACTOR times ux,uy, or 'auto'",
     &wishes.deform},
    {'r', "range", "LOW,HIGH", "the ends of the colour scale", &wishes.range},
    {0, "view", "X0,Y0,X1,Y1", "show only this box", &wishes.view_text},
    {0, "overlay", "PATH.csv", "draw this path (x,y) as a thin line", &wishes.overlay},
    {0, "title", "TEXT", "the title", &wishes.title},
    {'w', "width", "PIXELS", "the picture's width (default 1080)", &wishes.width_text},
    {'o', "output", "FILE", "write to FILE", &wishes.output},
    {0},
};

static bool draw(struct drawing *d, struct error *err)
{
    const bool geometry_only =
        d->input.has_case &&
        (wishes.table_name ? strcmp(wishes.table_name, "cracks") == 0 && !wishes.x_column
                           : !d->shelf.count);
    d->table = geometry_only ? NULL : shelf_choose(&d->shelf, wishes.table_name, err);
    if (!geometry_only && !d->table)
        return false;
    char heading_text[NAME_SIZE] = "";
    if (!isnan(table_get(d->table, "load", NAN)))
        snprintf(heading_text, sizeof heading_text,
                 isnan(table_get(d->table, "time", NAN)) ? "load %.4g" : "load %.4g, time %.4g",
                 table_get(d->table, "load", 0), table_get(d->table, "time", 0));
    d->figure.title = wishes.title ? wishes.title : heading_text;
    const bool ok = d->table && (wishes.x_column || !table_column(d->table, "x") ||
                                 !table_column(d->table, "y"))
                        ? draw_curves(d, err)
                        : draw_field(d, err);
    d->figure.title = NULL;
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
    struct drawing d = {.wishes = &wishes, .figure = {0, NULL, "x", "y"}};
    struct sink sink = {0};
    double width = 1080;
    bool ok = cli_number("--width", wishes.width_text, &width, err) &&
              ((width >= 300 && width <= 8000) || FAIL(err, "--width must be from 300 to 8000"));
    d.figure.width = ok ? (size_t)width : 0;
    ok = ok && sink_open(&sink, wishes.output, SINK_BINARY, err) &&
         cli_open(call, 0, false, &d.input, err) && input_shelve(&d.input, &d.shelf, err) &&
         draw(&d, err) && png_write(&sink, &d.canvas, err);
    free(d.canvas.pixels);
    polylines_free(&d.cracks);
    polylines_free(&d.overlay);
    shelf_free(&d.shelf);
    input_close(&d.input);
    return sink_close(&sink, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "nodes-plot",
        "[FILE]",
        "Draw a field with its outline and cracks, or curves from a table, as a PNG.",
        1,
        options,
        run};
    return cli_main(&program, argc, argv);
}
