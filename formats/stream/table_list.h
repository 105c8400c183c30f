/* The tables that a program has read, by name and by age. */
#ifndef PUMPD_FORMATS_STREAM_TABLE_LIST_H
#define PUMPD_FORMATS_STREAM_TABLE_LIST_H

#include "lib/base/table.h"

/* The newest table of each name, oldest first. Owns them. */
struct table_list {
    size_t count;
    struct table **items;
};

/* Takes over the table, which comes after the others in its stream. It frees at once a frame that
 * is older than the one it has. */
void table_list_put(struct table_list *tables, struct table *table);

/* NULL if absent. */
struct table *table_list_get(const struct table_list *tables, const char *name);

void table_list_drop(struct table_list *tables, const char *name);

/* The named table; without a name `nodes`, else `field`, else the only one. NULL on failure. */
const struct table *table_list_choose(const struct table_list *tables, const char *name,
                                      struct error *err);

/* Whether the first table is there, and is newer than the second or without it. */
bool table_list_newer(const struct table_list *tables, const char *name, const char *than);

void table_list_free(struct table_list *tables);

/* The latest cycle of their stamps; 0 if none has one. */
size_t table_list_cycle(const struct table_list *tables);

#endif
