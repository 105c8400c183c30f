/* nodes-plot: a table in, a PNG of a field or of curves out. */
#include "formats/crack_tables.h"
#include "formats/csv.h"
#include "formats/number.h"
#include "formats/png.h"
#include "formats/pum_tables.h"
#include "formats/text.h"
#include "lib/base/sort.h"
#include "lib/geometry/grid.h"
#include "lib/plot/plot.h"
#include "tools/common/cli.h"

#include <stdio.h>
#include <string.h>

/* Stresses are infinite at a tip, so their scale leaves out this share of the points at each end.
 */
static const double OUTLIERS = 0.004;

static const char *column, *table_name, *x_column, *group, *deform, *range, *view_text, *overlay,
    *title, *width_text, *output;

static const struct option options[] = {
    {'c', "column", "COLUMN", "what to colour (default u, the size of ux,uy); for curves a list",
     &column},
    {'t', "table", "TABLE", "the table to draw (default: the last nodes, else field)", &table_name},
    {'x', "against", "COLUMN", "draw curves against this column", &x_column},
    {'g', "group", "COLUMN,...", "start a new curve for each value of these columns", &group},
    {'d', "deform", "FACTOR", "displace the points by FACTOR times ux,uy, or 'auto'", &deform},
    {'r', "range", "LOW,HIGH", "the ends of the colour scale", &range},
    {0, "view", "X0,Y0,X1,Y1", "show only this box", &view_text},
    {0, "overlay", "PATH.csv", "draw this path (x,y) as a thin line", &overlay},
    {0, "title", "TEXT", "the title", &title},
    {'w', "width", "PIXELS", "the picture's width (default 1080)", &width_text},
    {'o', "output", "FILE", "write to FILE", &output},
    {0},
};

/* Owns everything but the table. */
struct drawing {
    struct input input;
    struct shelf shelf;
    const struct table *table;
    struct figure figure;
    struct polylines cracks, overlay;
    struct canvas canvas;
};

static bool parse_list(const char *option, const char *text, double *values, size_t count,
                       struct error *err)
{
    for (size_t k = 0; text && k < count; k++) {
        char one[NUMBER_SIZE];
        const size_t length = strcspn(text, ",");
        snprintf(one, sizeof one, "%.*s", (int)length, text);
        if (!number_parse(one, &values[k]) || (text[length] == ',') != (k + 1 < count) ||
            (2 * k >= count && values[k] <= values[k - count / 2]))
            return FAIL(err, "%s needs %zu numbers between commas, from low to high", option,
                        count);
        text += length + 1;
    }
    return true;
}

/* A column, or one derived from others: u and v are sizes, s1 is the largest principal stress. */
static double *values_of(const struct table *table, const char *name, struct error *err)
{
    static const char *const sources[] = {"ux,uy", "vx,vy", "sxx,syy,sxy"};
    const int derived = text_choose(name, "u|v|s1");
    const double *c[3];
    if (table_column(table, name))
        return duplicate(table_column(table, name), table->rows, sizeof(double));
    if (derived < 0) {
        struct buffer names = {0};
        buffer_add_text(&names, "u|v|s1");
        for (size_t k = 0; k < table->column_count; k++) {
            buffer_add_text(&names, "|");
            buffer_add_text(&names, table->columns[k].name);
        }
        text_fail_unknown("column", name, names.bytes, err);
        free(names.bytes);
    }
    if (derived < 0 || !table_require(table, sources[derived], c, err))
        return NULL;
    double *values = allocate(table->rows, sizeof *values);
    for (size_t r = 0; r < table->rows; r++)
        values[r] = derived == 2 ? stress_principal((struct stress){c[0][r], c[1][r], c[2][r]})
                                 : norm(vec(c[0][r], c[1][r]));
    return values;
}

/* The name of the curve that a row of a column belongs to. */
static void curve_name(const struct table *table, const char *name, size_t r, char text[NAME_SIZE])
{
    size_t used = (size_t)snprintf(text, NAME_SIZE, "%s", name);
    for (size_t c = 0; group && c < table->column_count && used < NAME_SIZE; c++)
        if (list_holds(group, table->columns[c].name))
            used += (size_t)snprintf(text + used, NAME_SIZE - used, ", %s %g",
                                     table->columns[c].name, table->columns[c].values[r]);
}

struct curves {
    struct polylines lines;
    size_t count;
    char **names;
};

static bool add_curves(const struct table *table, const double *x, const char *name,
                       struct curves *curves, struct error *err)
{
    enum { MAX_CURVES = 256 };
    double *y = values_of(table, name, err);
    bool ok = y != NULL;
    for (size_t r = 0; ok && r < table->rows; r++) {
        char text[NAME_SIZE];
        size_t k = 0;
        curve_name(table, name, r, text);
        while (k < curves->count && strcmp(curves->names[k], text) != 0)
            k++;
        if (k == curves->count) {
            APPEND(curves->names, curves->count, duplicate_text(text));
            polylines_add(&curves->lines, (struct polyline){0});
        }
        polyline_add(&curves->lines.items[k], vec(x[r], y[r]));
        ok = curves->count <= MAX_CURVES ||
             FAIL(err, "more than %d curves; group by another column", MAX_CURVES);
    }
    free(y);
    return ok;
}

static bool draw_curves(struct drawing *d, struct error *err)
{
    const struct table *table = d->table;
    const double *groups[MAX_ATTRIBUTES];
    struct curves curves = {0};
    d->figure.x_label = x_column ? x_column : table->columns[0].name;
    d->figure.y_label = column ? column : "";
    double *x = values_of(table, d->figure.x_label, err);
    char *list = duplicate_text(column ? column : ""), *rest = NULL;
    bool ok = x && (!group || strlen(group) >= 2 * COUNT_OF(groups) ||
                    table_require(table, group, groups, err));
    for (const char *name = strtok_r(list, ",", &rest); ok && name;
         name = strtok_r(NULL, ",", &rest))
        ok = add_curves(table, x, name, &curves, err);
    for (size_t c = 0; ok && !column && c < table->column_count; c++)
        if (strcmp(table->columns[c].name, d->figure.x_label) != 0 &&
            !(group && list_holds(group, table->columns[c].name)))
            ok = add_curves(table, x, table->columns[c].name, &curves, err);
    if (ok)
        d->canvas = plot_curves(d->figure, &curves.lines, (const char *const *)curves.names);
    for (size_t k = 0; k < curves.count; k++)
        free(curves.names[k]);
    free(curves.names);
    polylines_free(&curves.lines);
    free(list);
    free(x);
    return ok;
}

/* The PUM solution at every pixel or so, in place of the field's sparse samples. */
static struct table *sample_densely(const struct drawing *d, struct box view, struct error *err)
{
    struct solution solution;
    struct table *table = NULL;
    if (solution_from_tables(&d->shelf, "coefficients", &d->input.problem, &solution, err)) {
        const double step = 1.2 * plot_pixel_size(d->figure, view);
        table = table_new("field", "x,y,ux,uy,sxx,syy,sxy,volume", 0);
        for (size_t j = 0; ((double)j + 0.4) * step < box_span(view).y; j++)
            for (size_t i = 0; ((double)i + 0.4) * step < box_span(view).x; i++) {
                const struct vec p = along(view.low, vec((double)i + 0.4, (double)j + 0.4), step);
                if (!body_contains(&d->input.problem.body, p))
                    continue;
                const struct sample s = solution_sample(&solution, p, p);
                TABLE_ROW(table, p.x, p.y, s.displacement.x, s.displacement.y, s.stress.xx,
                          s.stress.yy, s.stress.xy, 2 * square(step));
            }
    }
    solution_free(&solution);
    return table;
}

static bool choose_range(const char *name, struct field_plot *plot, struct error *err)
{
    double *sorted = duplicate(plot->values, plot->count, sizeof *sorted);
    const size_t count = sort_distinct(sorted, plot->count, -1);
    const size_t skip =
        text_choose(name, "sxx|syy|sxy|s1") >= 0 ? (size_t)(OUTLIERS * (double)count) : 0;
    double ends[2] = {count ? sorted[skip] : 0, count ? sorted[count - 1 - skip] : 0};
    if (ends[1] - ends[0] <= 1e-9 * fabs(ends[1]))
        ends[1] = ends[0] + (ends[0] != 0 ? 0.1 * fabs(ends[0]) : 1);
    free(sorted);
    const bool ok = parse_list("--range", range, ends, 2, err);
    plot->low = ends[0];
    plot->high = ends[1];
    return ok;
}

static bool displace(const struct table *table, struct vec *points, struct field_plot *plot,
                     struct error *err)
{
    const double *u[2];
    double factor = 0, largest = 0;
    if (!table_require(table, "ux,uy", u, err) ||
        (strcmp(deform, "auto") != 0 && !cli_number("--deform", deform, &factor, err)))
        return false;
    for (size_t r = 0; r < table->rows; r++)
        largest = higher(largest, norm(vec(u[0][r], u[1][r])));
    if (strcmp(deform, "auto") == 0 && largest > 0) {
        factor = 0.05 * box_size(plot->view) / largest;
        report_note("displacements are drawn %.3g times their size", factor);
    }
    for (size_t r = 0; r < table->rows; r++) {
        points[r] = along(points[r], vec(u[0][r], u[1][r]), factor);
        plot->view = view_text ? plot->view : box_with(plot->view, points[r]);
    }
    plot->mask = NULL;
    plot->cracks = NULL; /* they open, and show as gaps */
    return true;
}

static bool draw_points(struct drawing *d, const struct table *table, struct field_plot plot,
                        struct error *err)
{
    const double *c[2], *volume = table_column(table, "volume");
    double *values = table_require(table, "x,y", c, err) ? values_of(table, plot.name, err) : NULL;
    if (!values)
        return false;
    struct vec *points = allocate(table->rows, sizeof *points);
    double *radii = allocate(table->rows, sizeof *radii);
    struct box extent = box_empty();
    for (size_t r = 0; r < table->rows; r++) {
        points[r] = vec(c[0][r], c[1][r]);
        extent = box_with(extent, points[r]);
    }
    const double spacing = volume ? 0 : 2 * points_spacing(points, table->rows);
    for (size_t r = 0; r < table->rows; r++)
        radii[r] = volume ? 0.8 * sqrt(fabs(volume[r])) : spacing;
    if (!view_text && table->rows && (!d->input.has_case || table_column(table, "collar")))
        plot.view = extent;
    plot.count = table->rows;
    plot.points = points;
    plot.values = values;
    plot.radii = radii;
    const bool ok = (isfinite(box_size(plot.view)) || FAIL(err, "there is nothing to draw")) &&
                    choose_range(plot.name, &plot, err) &&
                    (!deform || displace(table, points, &plot, err));
    if (ok)
        d->canvas = plot_field(d->figure, &plot);
    free(values);
    free(points);
    free(radii);
    return ok;
}

static bool read_lines(struct drawing *d, struct error *err)
{
    struct table *path = overlay ? csv_read_file(overlay, "x,y", err) : NULL;
    const double *crack = table_column(path, "crack");
    for (size_t r = 0; path && r < path->rows; r++) {
        if (r == 0 || (crack && crack[r] != crack[r - 1]))
            polylines_add(&d->overlay, (struct polyline){0});
        polyline_add(&d->overlay.items[d->overlay.count - 1],
                     vec(table_column(path, "x")[r], table_column(path, "y")[r]));
    }
    const bool ok = path || !overlay;
    table_free(path);
    const char *name =
        shelf_newer(&d->shelf, "solved-cracks", "cracks") ? "solved-cracks" : "cracks";
    return ok && (!d->input.has_case || cracks_from_table(shelf_get(&d->shelf, name),
                                                          &d->input.problem, &d->cracks, err));
}

static bool draw_field(struct drawing *d, struct error *err)
{
    const struct body *body = d->input.has_case ? &d->input.problem.body : NULL;
    const struct box all = body ? body->box : box_empty();
    double view[4] = {all.low.x, all.low.y, all.high.x, all.high.y};
    if (!parse_list("--view", view_text, view, 4, err) || !read_lines(d, err))
        return false;
    const struct field_plot plot = {.name = column ? column : "u",
                                    .mask = body ? &body->edges : NULL,
                                    .rings = body ? &body->rings : NULL,
                                    .cracks = &d->cracks,
                                    .overlay = &d->overlay,
                                    .view = {{view[0], view[1]}, {view[2], view[3]}}};
    if (!d->table) {
        d->canvas = plot_field(d->figure, &plot);
        return true;
    }
    if (!body || strcmp(d->table->name, "field") != 0 || !shelf_get(&d->shelf, "coefficients") ||
        text_choose(plot.name, "u|ux|uy|sxx|syy|sxy|s1") < 0)
        return draw_points(d, d->table, plot, err);
    struct table *dense = sample_densely(d, plot.view, err);
    const bool ok = dense && draw_points(d, dense, plot, err);
    table_free(dense);
    return ok;
}

static bool draw(struct drawing *d, struct error *err)
{
    const bool geometry_only =
        d->input.has_case &&
        (table_name ? strcmp(table_name, "cracks") == 0 && !x_column : !d->shelf.count);
    d->table = geometry_only ? NULL : shelf_choose(&d->shelf, table_name, err);
    if (!geometry_only && !d->table)
        return false;
    char heading_text[NAME_SIZE] = "";
    if (!isnan(table_get(d->table, "load", NAN)))
        snprintf(heading_text, sizeof heading_text,
                 isnan(table_get(d->table, "time", NAN)) ? "load %.4g" : "load %.4g, time %.4g",
                 table_get(d->table, "load", 0), table_get(d->table, "time", 0));
    d->figure.title = title ? title : heading_text;
    const bool ok =
        d->table && (x_column || !table_column(d->table, "x") || !table_column(d->table, "y"))
            ? draw_curves(d, err)
            : draw_field(d, err);
    d->figure.title = NULL;
    return ok;
}

static bool run(struct invocation *call, struct error *err)
{
    struct drawing d = {.figure = {0, NULL, "x", "y"}};
    struct sink sink = {0};
    double width = 1080;
    bool ok = cli_number("--width", width_text, &width, err) &&
              ((width >= 300 && width <= 8000) || FAIL(err, "--width must be from 300 to 8000"));
    d.figure.width = ok ? (size_t)width : 0;
    ok = ok && sink_open(&sink, output, SINK_BINARY, err) &&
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
