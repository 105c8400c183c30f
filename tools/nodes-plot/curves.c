/* A table's columns as curves. */
#include "tools/nodes-plot/drawing.h"

#include "lib/couple/summary.h"

#include <stdio.h>
#include <string.h>

enum { MAX_CURVES = 256 };

/* Owns the lines and their names, and borrows the rest. */
struct curves {
    const struct table *table;
    const double *x;
    const char *group;
    struct polylines lines;
    size_t count;
    char **names;
};

/* The name of the curve that a row of a column belongs to. */
static void curve_name(const struct curves *curves, const char *column, size_t row,
                       char text[NAME_SIZE])
{
    const struct table *table = curves->table;
    size_t used = (size_t)snprintf(text, NAME_SIZE, "%s", column);
    for (size_t c = 0; c < table->column_count && used < NAME_SIZE; c++)
        if (list_holds(curves->group, table->columns[c].name))
            used += (size_t)snprintf(text + used, NAME_SIZE - used, ", %s %g",
                                     table->columns[c].name, table->columns[c].values[row]);
}

static bool add_column(struct curves *curves, const char *column, struct error *err)
{
    double *y = values_of(curves->table, column, err);
    bool ok = y != NULL;
    for (size_t r = 0; ok && r < curves->table->rows; r++) {
        char name[NAME_SIZE];
        curve_name(curves, column, r, name);

        size_t k = 0;
        while (k < curves->count && strcmp(curves->names[k], name) != 0)
            k++;
        if (k == curves->count) {
            APPEND(curves->names, curves->count, duplicate_text(name));
            polylines_add(&curves->lines, (struct polyline){0});
        }

        polyline_add(&curves->lines.items[k], vec(curves->x[r], y[r]));
        ok = curves->count <= MAX_CURVES ||
             FAIL(err, "more than %d curves; group by another column", MAX_CURVES);
    }
    free(y);
    return ok;
}

static bool add_listed_columns(struct curves *curves, const char *names, struct error *err)
{
    char *list = duplicate_text(names), *rest = NULL;
    bool ok = true;
    for (const char *name = strtok_r(list, ",", &rest); ok && name;
         name = strtok_r(NULL, ",", &rest))
        ok = add_column(curves, name, err);
    free(list);
    return ok;
}

static bool add_other_columns(struct curves *curves, const char *x_name, struct error *err)
{
    for (size_t c = 0; c < curves->table->column_count; c++) {
        const char *name = curves->table->columns[c].name;
        const bool used = strcmp(name, x_name) == 0 || list_holds(curves->group, name);
        if (!used && !add_column(curves, name, err))
            return false;
    }
    return true;
}

/* The column life counts the cycles so far; only its last value may be a life. */
static const char *axis_label(const char *column)
{
    return strcmp(column, "life") == 0 ? "load cycles" : column;
}

bool draw_curves(const struct table *table, const struct wishes *wishes, struct figure figure,
                 struct canvas *canvas, struct error *err)
{
    char heading[NAME_SIZE];
    load_heading(table, heading);
    figure.title = wishes->title ? wishes->title : heading;
    const char *x_name = wishes->x_column ? wishes->x_column : table->columns[0].name;
    figure.x_label = axis_label(x_name);
    figure.y_label = wishes->column ? axis_label(wishes->column) : "";

    double *x = values_of(table, x_name, err);
    struct curves curves = {.table = table, .x = x, .group = wishes->group ? wishes->group : ""};
    const double **groups = allocate(strlen(curves.group), sizeof *groups);
    bool ok = x && table_require(table, curves.group, groups, err);
    if (ok)
        ok = wishes->column ? add_listed_columns(&curves, wishes->column, err)
                            : add_other_columns(&curves, x_name, err);
    if (ok)
        *canvas =
            plot_curves(figure, &(struct curve_plot){.curves = &curves.lines,
                                                     .names = (const char *const *)curves.names});

    for (size_t k = 0; k < curves.count; k++)
        free(curves.names[k]);
    free(curves.names);
    polylines_free(&curves.lines);
    free(groups);
    free(x);
    return ok;
}

bool draw_load_curve(const struct table *table, struct figure figure, struct canvas *canvas,
                     struct error *err)
{
    const bool dynamic = table_column(table, "time") != NULL;
    const double *x, *force, *load;
    figure.title = figure.title ? figure.title : "load curve";
    figure.x_label = dynamic ? "time" : "displacement";
    figure.y_label = "force";
    if (!table_require(table, figure.x_label, &x, err) ||
        !table_require(table, "force", &force, err) || !table_require(table, "load", &load, err))
        return false;

    struct polyline line = {0};
    size_t peak = 0;
    polyline_add(&line, vec(0, 0));
    for (size_t r = 0; r < table->rows; r++) {
        polyline_add(&line, vec(x[r], force[r]));
        if (force[r] > force[peak])
            peak = r;
    }

    char text[2 * NAME_SIZE];
    struct curve_plot plot = {.curves = &(struct polylines){1, &line}, .names = &figure.y_label};
    if (table->rows) {
        snprintf(text, sizeof text, "%s force %.4g at %s %.4g",
                 summary_has_fallen(force, table->rows, peak) ? "peak" : "largest", force[peak],
                 dynamic ? "time" : "load", dynamic ? x[peak] : load[peak]);
        plot.mark_text = text;
        plot.mark = vec(x[peak], force[peak]);
    }
    *canvas = plot_curves(figure, &plot);
    free(line.points);
    return true;
}
