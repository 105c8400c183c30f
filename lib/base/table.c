#include "lib/base/table.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Copies the list's first name and returns the rest. */
static const char *next_name(const char *names, char name[NAME_SIZE])
{
    const size_t length = strcspn(names, ",");
    snprintf(name, NAME_SIZE, "%.*s", (int)length, names);
    return names + length + (names[length] == ',');
}

bool list_holds(const char *names, const char *name)
{
    for (char item[NAME_SIZE]; *names;) {
        names = next_name(names, item);
        if (strcmp(item, name) == 0)
            return true;
    }
    return false;
}

struct table *table_new(const char *name, const char *names, size_t rows)
{
    struct table *table = allocate(1, sizeof *table);
    snprintf(table->name, NAME_SIZE, "%s", name);
    table->rows = rows;
    table->capacity = rows;
    for (char column[NAME_SIZE]; *names;) {
        names = next_name(names, column);
        table_add_column(table, column);
    }
    return table;
}

struct table *table_copy(const struct table *table)
{
    struct table *copy = table_new(table->name, "", table->rows);
    for (size_t c = 0; c < table->column_count; c++)
        memcpy(table_add_column(copy, table->columns[c].name), table->columns[c].values,
               table->rows * sizeof(double));
    copy->attribute_count = table->attribute_count;
    memcpy(copy->attributes, table->attributes, sizeof copy->attributes);
    return copy;
}

void table_free(struct table *table)
{
    if (!table)
        return;
    for (size_t c = 0; c < table->column_count; c++)
        free(table->columns[c].values);
    free(table->columns);
    free(table);
}

double *table_add_column(struct table *table, const char *name)
{
    struct column column = {.values = allocate(table->capacity, sizeof(double))};
    snprintf(column.name, NAME_SIZE, "%s", name);
    APPEND(table->columns, table->column_count, column);
    return column.values;
}

void table_append(struct table *table, const double *row)
{
    const bool full = table->rows == table->capacity;
    if (full)
        table->capacity = 2 * table->rows + 16;
    for (size_t c = 0; c < table->column_count; c++) {
        struct column *column = &table->columns[c];
        if (full)
            column->values = reallocate(column->values, table->capacity, sizeof(double));
        column->values[table->rows] = row[c];
    }
    table->rows++;
}

double *table_column(const struct table *table, const char *name)
{
    for (size_t c = 0; table && c < table->column_count; c++)
        if (strcmp(table->columns[c].name, name) == 0)
            return table->columns[c].values;
    return NULL;
}

bool table_require(const struct table *table, const char *names, const double **columns,
                   struct error *err)
{
    for (char name[NAME_SIZE]; *names; columns++) {
        names = next_name(names, name);
        *columns = table_column(table, name);
        if (!*columns)
            return FAIL(err, "table '%s' has no column '%s'", table->name, name);
    }
    return true;
}

bool table_index(const struct table *table, double cell, size_t limit, size_t *index,
                 struct error *err)
{
    if (!(cell >= 0 && cell < (double)limit && cell == floor(cell)))
        return FAIL(err, "table '%s' holds %g where a whole number below %zu belongs", table->name,
                    cell, limit);
    *index = (size_t)cell;
    return true;
}

double table_last(const struct table *table, const char *name, double fallback)
{
    const double *column = table_column(table, name);
    return column && table->rows ? column[table->rows - 1] : fallback;
}

static size_t find_attribute(const struct table *table, const char *name)
{
    size_t a = 0;
    while (a < table->attribute_count && strcmp(table->attributes[a].name, name) != 0)
        a++;
    return a;
}

void table_set(struct table *table, const char *attribute, double value)
{
    const size_t a = find_attribute(table, attribute);
    if (a == MAX_ATTRIBUTES)
        return;
    snprintf(table->attributes[a].name, NAME_SIZE, "%s", attribute);
    table->attributes[a].value = value;
    table->attribute_count = most(table->attribute_count, a + 1);
}

double table_get(const struct table *table, const char *attribute, double fallback)
{
    const size_t a = table ? find_attribute(table, attribute) : 0;
    return table && a < table->attribute_count ? table->attributes[a].value : fallback;
}

bool table_check_finite(const struct table *table, struct error *err)
{
    for (size_t c = 0; c < table->column_count; c++)
        for (size_t r = 0; r < table->rows; r++)
            if (!isfinite(table->columns[c].values[r]))
                return FAIL(err, "table '%s' holds NaN or infinity in column %s, row %zu",
                            table->name, table->columns[c].name, r + 1);
    return true;
}
