#include "tools/nodes-plot/drawing.h"

#include <stdio.h>
#include <string.h>

/* The name of the curve that a row of a column belongs to. */
static void curve_name(const struct drawing *d, const char *name, size_t r, char text[NAME_SIZE])
{
    const struct table *table = d->table;
    size_t used = (size_t)snprintf(text, NAME_SIZE, "%s", name);
    for (size_t c = 0; d->wishes->group && c < table->column_count && used < NAME_SIZE; c++)
        if (list_holds(d->wishes->group, table->columns[c].name))
            used += (size_t)snprintf(text + used, NAME_SIZE - used, ", %s %g",
                                     table->columns[c].name, table->columns[c].values[r]);
}

struct curves {
    struct polylines lines;
    size_t count;
    char **names;
};

static bool add_curves(const struct drawing *d, const double *x, const char *name,
                       struct curves *curves, struct error *err)
{
    enum { MAX_CURVES = 256 };
    const struct table *table = d->table;
    double *y = values_of(table, name, err);
    bool ok = y != NULL;
    for (size_t r = 0; ok && r < table->rows; r++) {
        char text[NAME_SIZE];
        size_t k = 0;
        curve_name(d, name, r, text);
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

bool draw_curves(struct drawing *d, struct error *err)
{
    const struct table *table = d->table;
    const char *group = d->wishes->group ? d->wishes->group : "";
    const double **groups = allocate(strlen(group), sizeof *groups);
    struct curves curves = {0};
    d->figure.x_label = d->wishes->x_column ? d->wishes->x_column : table->columns[0].name;
    d->figure.y_label = d->wishes->column ? d->wishes->column : "";
    double *x = values_of(table, d->figure.x_label, err);
    char *list = duplicate_text(d->wishes->column ? d->wishes->column : ""), *rest = NULL;
    bool ok = x && table_require(table, group, groups, err);
    for (const char *name = strtok_r(list, ",", &rest); ok && name;
         name = strtok_r(NULL, ",", &rest))
        ok = add_curves(d, x, name, &curves, err);
    for (size_t c = 0; ok && !d->wishes->column && c < table->column_count; c++)
        if (strcmp(table->columns[c].name, d->figure.x_label) != 0 &&
            !list_holds(group, table->columns[c].name))
            ok = add_curves(d, x, table->columns[c].name, &curves, err);
    if (ok)
        d->canvas = plot_curves(d->figure, &curves.lines, (const char *const *)curves.names);
    for (size_t k = 0; k < curves.count; k++)
        free(curves.names[k]);
    free(curves.names);
    polylines_free(&curves.lines);
    free(groups);
    free(list);
    free(x);
    return ok;
}
