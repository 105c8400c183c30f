#include "formats/tables/released.h"

#include <string.h>

/* Each table's are listed from left to right. */
static const struct constant_column {
    const char *table, *name;
    size_t place; /* from 0 */
    double value;
} CONSTANT_COLUMNS[] = {
    {"windows", "drive", 8, 1},
    {"windows", "by_stress", 9, 0},
    {"status", "boost", 5, 1},
};

static void insert_column(struct table *table, const struct constant_column *constant)
{
    double *values = table_add_column(table, constant->name);
    for (size_t r = 0; r < table->rows; r++)
        values[r] = constant->value;

    const struct column added = table->columns[table->column_count - 1];
    for (size_t c = table->column_count - 1; c > constant->place; c--)
        table->columns[c] = table->columns[c - 1];
    table->columns[constant->place] = added;
}

void released_add_columns(struct table *table)
{
    for (size_t k = 0; k < COUNT_OF(CONSTANT_COLUMNS); k++)
        if (strcmp(CONSTANT_COLUMNS[k].table, table->name) == 0)
            insert_column(table, &CONSTANT_COLUMNS[k]);
}
