/* formats/tables: between the library's types and the tables of a stream.
 *
 * Start with pum_tables.h, the first that a cycle writes; the others are pd_tables.h,
 * crack_tables.h, advance_tables.h and loop_tables.h. released.h has what is there only for earlier
 * releases.
 *
 * This header has the cells that all of them share. */
#ifndef PUMPD_FORMATS_TABLES_TABLES_H
#define PUMPD_FORMATS_TABLES_TABLES_H

#include "lib/base/table.h"

/* A cell that counts or names something is below this. */
enum { MAX_CELL_INDEX = 1 << 30 };

/* NONE is written as -1. */
static inline double index_cell(size_t index)
{
    return index == NONE ? -1 : (double)index;
}

/* Reads an attribute that numbers one of `count` choices; the first if it is absent. */
bool choice_from_table(const struct table *table, const char *attribute, size_t count,
                       size_t *choice, struct error *err);

#endif
