/* The numbers that a picture shows, from a table or from the options. */
#include "tools/nodes-plot/drawing.h"

#include "formats/io/number.h"
#include "formats/io/text.h"

#include <stdio.h>
#include <string.h>

enum derived { DERIVED_U, DERIVED_V, DERIVED_S1 };
static const char DERIVED_NAMES[] = "u|v|s1";
static const char *const DERIVED_FROM[] = {"ux,uy", "vx,vy", "sxx,syy,sxy"};

static void fail_unknown_column(const struct table *table, const char *name, struct error *err)
{
    struct buffer names = {0};
    buffer_add_text(&names, DERIVED_NAMES);
    for (size_t k = 0; k < table->column_count; k++) {
        buffer_add_text(&names, "|");
        buffer_add_text(&names, table->columns[k].name);
    }
    text_fail_unknown("column", name, names.bytes, err);
    free(names.bytes);
}

double *values_of(const struct table *table, const char *name, struct error *err)
{
    if (table_column(table, name))
        return duplicate(table_column(table, name), table->rows, sizeof(double));

    const int derived = text_choose(name, DERIVED_NAMES);
    const double *from[3];
    if (derived < 0) {
        fail_unknown_column(table, name, err);
        return NULL;
    }
    if (!table_require(table, DERIVED_FROM[derived], from, err))
        return NULL;

    double *values = allocate(table->rows, sizeof *values);
    for (size_t r = 0; r < table->rows; r++)
        values[r] = derived == DERIVED_S1
                        ? stress_principal((struct stress){from[0][r], from[1][r], from[2][r]})
                        : norm(vec(from[0][r], from[1][r]));
    return values;
}

const char *coloured_column(const struct wishes *wishes)
{
    return wishes->column ? wishes->column : "u";
}

bool parse_bounds(const char *option, const char *text, double *values, size_t count,
                  struct error *err)
{
    for (size_t k = 0; text && k < count; k++) {
        char one[NUMBER_SIZE];
        const size_t length = strcspn(text, ",");
        snprintf(one, sizeof one, "%.*s", (int)length, text);

        const bool more = text[length] == ',', is_high = 2 * k >= count;
        if (!number_parse(one, &values[k]) || more != (k + 1 < count) ||
            (is_high && values[k] <= values[k - count / 2]))
            return FAIL(err, "%s needs %zu numbers between commas, from low to high", option,
                        count);
        text += length + 1;
    }
    return true;
}

void load_heading(const struct table *table, char heading[NAME_SIZE])
{
    const double load = table_get(table, "load", NAN), time = table_get(table, "time", NAN);
    if (isnan(load))
        heading[0] = '\0';
    else if (isnan(time))
        snprintf(heading, NAME_SIZE, "load %.4g", load);
    else
        snprintf(heading, NAME_SIZE, "load %.4g, time %.4g", load, time);
}
