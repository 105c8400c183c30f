#include "formats/tables/tables.h"

bool choice_from_table(const struct table *table, const char *attribute, size_t count,
                       size_t *choice, struct error *err)
{
    *choice = 0;
    return !table || table_index(table, table_get(table, attribute, 0), count, choice, err);
}
