#include "formats/tables/scaling.h"

#include <string.h>

/* The columns of a table that stay and those that go with the load's square. The rest go with the
 * load. */
struct scaling {
    const char *tables, *fixed, *squared;
};

static const struct scaling scalings[] = {
    {"field,probes", "x,y", ""},
    {"tips", "crack,end,x,y", "G"},
    {"faces", "crack,s,x,y,state", ""},
    {"reactions", "fix", ""},
    {"coefficients", "patch,piece,term", ""},
    {"sites", "x,y,angle,breadth", ""},
    {"response", "unknowns,error", "strain"},
    {"seeds,zones", "crack,end,x,y,ex,ey,window,bridged,taken,breadth,leads,stride,advance", ""},
};

static void scale_columns(struct table *table, const struct scaling *scaling, double from,
                          double to)
{
    const double factor = to / from;
    for (const struct column *c = table->columns; c != table->columns + table->column_count; c++) {
        if (list_holds(scaling->fixed, c->name))
            continue;
        const bool is_load = strcmp(c->name, "load") == 0; /* which must not miss by rounding */
        const double gain = list_holds(scaling->squared, c->name) ? factor * factor : factor;
        for (size_t r = 0; r < table->rows; r++)
            c->values[r] = is_load ? to : gain * c->values[r];
    }
}

struct table *table_at_load(const struct table *table, double from, double to)
{
    struct table *scaled = table_copy(table);
    if (table_get(table, "load", 0) == from)
        table_set(scaled, "load", to);
    for (size_t k = 0; k < COUNT_OF(scalings); k++)
        if (list_holds(scalings[k].tables, table->name))
            scale_columns(scaled, &scalings[k], from, to);
    return scaled;
}
