/* nodes-plot: a table in, a PNG of a field or of curves out. Several inputs make an animation. */
#include "formats/pictures/pictures.h"
#include "tools/common/cli.h"
#include "tools/nodes-plot/drawing.h"

#include <string.h>

enum { DEFAULT_WIDTH = 1080, LEAST_WIDTH = 300, MOST_WIDTH = 8000, DEFAULT_FRAMES = 24 };

/* What a frame holds, over the square of the width: its two rasters and its canvas. */
static const double FRAME_BYTES = 11;

static struct wishes wishes;

static const struct option options[] = {
    {'c', "column", "COLUMN", "what to colour (default u, the size of ux,uy); for curves a list",
     &wishes.column},
    {'t', "table", "TABLE", "the table to draw (default: the last nodes, else field)",
     &wishes.table_name},
    {'x', "against", "COLUMN", "draw curves against this column", &wishes.x_column},
    {'g', "group", "COLUMN,...", "start a new curve for each value of these columns",
     &wishes.group},
    {0, "load-curve", NULL, "draw a run's force from the origin, and mark its peak",
     &wishes.load_curve},
    {0, "damage", NULL, "draw only outline, cracks and damage, zoomed to what has grown",
     &wishes.damage},
    {'d', "deform", "FACTOR", "displace the points by FACTOR times ux,uy, or 'auto'",
     &wishes.deform},
    {'r', "range", "LOW,HIGH", "the ends of the colour scale", &wishes.range},
    {0, "view", "X0,Y0,X1,Y1", "show only this box", &wishes.view_text},
    {0, "true-scale", NULL, "do not stretch a slender part", &wishes.true_scale},
    {0, "overlay", "PATH.csv", "draw this path (x,y) as a thin line", &wishes.overlay},
    {0, "peak", "STATE", "scale a step's field to this run's peak force, and draw its cracks",
     &wishes.peak},
    {0, "title", "TEXT", "the title", &wishes.title},
    {'w', "width", "PIXELS", "the picture's width (default 1080)", &wishes.width_text},
    {0, "frames", "COUNT", "animate at most this many of the files (default 24)",
     &wishes.frames_text},
    {0},
};

/* The subject must be closed also after a failure. */
static bool subject_open(struct subject *subject, const struct invocation *call, size_t index,
                         struct error *err)
{
    if (!cli_open(call, index, false, &subject->input, err) ||
        !input_read_tables(&subject->input, &subject->tables, err))
        return false;

    if (wishes.damage)
        return subject->input.has_case ||
               FAIL(err,
                    "--damage needs a stream that holds its case, such as a run's final.nodes.gz");

    const char *name = wishes.table_name;
    if (!name && wishes.load_curve && subject->input.has_case)
        name = "curve";
    const bool geometry_only =
        name ? strcmp(name, "cracks") == 0 && !wishes.x_column : !subject->tables.count;
    if (subject->input.has_case && geometry_only && !wishes.load_curve)
        return true;

    subject->table = table_list_choose(&subject->tables, name, err);
    return subject->table != NULL;
}

static void subject_close(struct subject *subject)
{
    table_list_free(&subject->tables);
    input_close(&subject->input);
}

static bool shows_curves(const struct table *table)
{
    return table && (wishes.load_curve || wishes.x_column || !table_column(table, "x") ||
                     !table_column(table, "y"));
}

/* Makes a canvas of each input. */
static bool draw(const struct invocation *call, struct figure figure, struct canvas *canvases,
                 size_t count, struct error *err)
{
    struct plot_frame *frames = allocate(count, sizeof *frames);
    struct subject run = {0};
    bool curves = false;
    bool ok = !wishes.peak || (input_open(&run.input, wishes.peak, true, NULL, 0, err) &&
                               input_read_tables(&run.input, &run.tables, err));
    for (size_t f = 0; ok && f < count; f++) {
        struct subject subject = {0};
        ok = subject_open(&subject, call, f, err);
        curves = ok && shows_curves(subject.table);

        if (curves && count > 1)
            ok =
                FAIL(err, "%s: only fields are animated; give one file for curves", call->files[f]);
        else if (curves && wishes.load_curve)
            ok = draw_load_curve(subject.table, figure, canvases, err);
        else if (curves)
            ok = draw_curves(subject.table, &wishes, figure, canvases, err);
        else if (ok)
            ok = frame_make(&frames[f], &subject, wishes.peak ? &run : &subject, &wishes, figure,
                            f ? frames : NULL, err);

        subject_close(&subject);
        report_progress("drawing", (double)(f + 1) / (double)count);
    }
    if (ok && !curves)
        ok = draw_fields(frames, count, &wishes, figure, canvases, err);

    for (size_t f = 0; f < count; f++)
        frame_free(&frames[f]);
    free(frames);
    subject_close(&run);
    return ok;
}

static bool check_wishes(const struct invocation *call, double width, struct error *err)
{
    if (width < LEAST_WIDTH || width > MOST_WIDTH)
        return FAIL(err, "--width must be from %d to %d", LEAST_WIDTH, MOST_WIDTH);
    if (wishes.load_curve && (wishes.column || wishes.x_column || wishes.group))
        return FAIL(err, "--load-curve chooses its own columns; omit -c, -x and -g");
    if (wishes.damage && (wishes.column || wishes.table_name || wishes.x_column ||
                          wishes.load_curve || wishes.deform))
        return FAIL(err, "--damage draws no field or curve; omit -c, -t, -x, -d and --load-curve");
    const bool is_field = wishes.table_name && strcmp(wishes.table_name, "field") == 0;
    if (wishes.peak && (!is_field || wishes.x_column || wishes.load_curve || wishes.deform))
        return FAIL(err, "--peak draws the PUM's field in place; give -t field, and omit -x, -d "
                         "and --load-curve");
    if (call->file_count > 1 && wishes.damage && !wishes.view_text)
        return FAIL(err, "an animation needs one view for all frames; give --damage a --view");
    if (call->file_count > 1 && wishes.deform && strcmp(wishes.deform, "auto") == 0)
        return FAIL(err, "an animation needs one factor for all frames; give --deform a number");
    return memory_admit(FRAME_BYTES * square(width) * (double)most(call->file_count, 1),
                        "the picture", "lower --width or --frames", err);
}

static bool run(struct invocation *call, struct error *err)
{
    double width = DEFAULT_WIDTH;
    if (!cli_number("--width", wishes.width_text, &width, err) ||
        !cli_thin_files(call, wishes.frames_text, DEFAULT_FRAMES, err) ||
        !check_wishes(call, width, err))
        return false;

    const struct figure figure = {(size_t)width, wishes.title, "x", "y"};
    const size_t count = most(call->file_count, 1);
    struct canvas *canvases = allocate(count, sizeof *canvases);
    struct sink sink = {0};
    const bool ok = sink_open(&sink, call->output, SINK_BINARY, err) &&
                    draw(call, figure, canvases, count, err) &&
                    png_write(&sink, canvases, count, err);

    for (size_t f = 0; f < count; f++)
        free(canvases[f].pixels);
    free(canvases);
    return sink_close(&sink, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "nodes-plot",
        "[FILE]...",
        "Draw a field with its outline and cracks, or curves, as a PNG; animate several files.",
        SIZE_MAX,
        options,
        run};
    return cli_main(&program, argc, argv);
}
