#include "tools/nodes-plot/drawing.h"

#include "formats/crack_tables.h"
#include "formats/csv.h"
#include "formats/number.h"
#include "formats/pum_tables.h"
#include "formats/text.h"
#include "lib/base/sort.h"
#include "lib/geometry/grid.h"
#include "tools/common/cli.h"

#include <stdio.h>
#include <string.h>

/* Stresses are infinite at a tip, so their scale leaves out this share of the points at each end.
 */
static const double OUTLIERS = 0.004;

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

double *values_of(const struct table *table, const char *name, struct error *err)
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

/* The PUM solution at every pixel or so, in place of the field's sparse samples. */
static struct table *sample_densely(const struct drawing *d, struct box view, struct error *err)
{
    struct solution solution;
    struct table *table = NULL;
    if (solution_from_tables(&d->shelf, "coefficients", &d->input.problem, &solution, err))
        table = grid_table(&solution, view, 1.2 * plot_pixel_size(d->figure, view));
    solution_free(&solution);
    return table;
}

static bool choose_range(const struct drawing *d, const char *name, struct field_plot *plot,
                         struct error *err)
{
    double *sorted = duplicate(plot->values, plot->count, sizeof *sorted);
    const size_t count = sort_distinct(sorted, plot->count, -1);
    const size_t skip =
        text_choose(name, "sxx|syy|sxy|s1") >= 0 ? (size_t)(OUTLIERS * (double)count) : 0;
    double ends[2] = {count ? sorted[skip] : 0, count ? sorted[count - 1 - skip] : 0};
    if (ends[1] - ends[0] <= 1e-9 * fabs(ends[1]))
        ends[1] = ends[0] + (ends[0] != 0 ? 0.1 * fabs(ends[0]) : 1);
    free(sorted);
    const bool ok = parse_list("--range", d->wishes->range, ends, 2, err);
    plot->low = ends[0];
    plot->high = ends[1];
    return ok;
}

static bool displace(const struct drawing *d, const struct table *table, struct vec *points,
                     struct field_plot *plot, struct error *err)
{
    const double *u[2];
    double factor = 0, largest = 0;
    if (!table_require(table, "ux,uy", u, err) ||
        (strcmp(d->wishes->deform, "auto") != 0 &&
         !cli_number("--deform", d->wishes->deform, &factor, err)))
        return false;
    for (size_t r = 0; r < table->rows; r++)
        largest = higher(largest, norm(vec(u[0][r], u[1][r])));
    if (strcmp(d->wishes->deform, "auto") == 0 && largest > 0) {
        factor = 0.05 * box_size(plot->view) / largest;
        report_note("displacements are drawn %.3g times their size", factor);
    }
    for (size_t r = 0; r < table->rows; r++) {
        points[r] = along(points[r], vec(u[0][r], u[1][r]), factor);
        plot->view = d->wishes->view_text ? plot->view : box_with(plot->view, points[r]);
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
        radii[r] = volume ? sqrt(fabs(volume[r])) : spacing;
    if (!d->wishes->view_text && table->rows &&
        (!d->input.has_case || table_column(table, "collar")))
        plot.view = extent;
    plot.count = table->rows;
    plot.points = points;
    plot.values = values;
    plot.radii = radii;
    const bool ok = (isfinite(box_size(plot.view)) || FAIL(err, "there is nothing to draw")) &&
                    choose_range(d, plot.name, &plot, err) &&
                    (!d->wishes->deform || displace(d, table, points, &plot, err));
    if (ok)
        d->canvas = plot_field(d->figure, &plot);
    free(values);
    free(points);
    free(radii);
    return ok;
}

static bool read_lines(struct drawing *d, struct error *err)
{
    struct table *path = d->wishes->overlay ? csv_read_file(d->wishes->overlay, "x,y", err) : NULL;
    const double *crack = table_column(path, "crack");
    for (size_t r = 0; path && r < path->rows; r++) {
        if (r == 0 || (crack && crack[r] != crack[r - 1]))
            polylines_add(&d->overlay, (struct polyline){0});
        polyline_add(&d->overlay.items[d->overlay.count - 1],
                     vec(table_column(path, "x")[r], table_column(path, "y")[r]));
    }
    const bool ok = path || !d->wishes->overlay;
    table_free(path);
    const char *name =
        shelf_newer(&d->shelf, "solved-cracks", "cracks") ? "solved-cracks" : "cracks";
    return ok && (!d->input.has_case || cracks_from_table(shelf_get(&d->shelf, name),
                                                          &d->input.problem, &d->cracks, err));
}

bool draw_field(struct drawing *d, struct error *err)
{
    const struct body *body = d->input.has_case ? &d->input.problem.body : NULL;
    const struct box all = body ? body->box : box_empty();
    double view[4] = {all.low.x, all.low.y, all.high.x, all.high.y};
    if (!parse_list("--view", d->wishes->view_text, view, 4, err) || !read_lines(d, err))
        return false;
    const struct field_plot plot = {.name = d->wishes->column ? d->wishes->column : "u",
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
