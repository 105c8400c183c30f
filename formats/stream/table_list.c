#include "formats/stream/table_list.h"

#include "formats/io/text.h"
#include "formats/stream/stamp.h"

#include <string.h>

static size_t place_of(const struct table_list *tables, const char *name)
{
    for (size_t i = 0; i < tables->count; i++)
        if (strcmp(tables->items[i]->name, name) == 0)
            return i;
    return NONE;
}

void table_list_drop(struct table_list *tables, const char *name)
{
    const size_t place = place_of(tables, name);
    if (place == NONE)
        return;
    table_free(tables->items[place]);
    for (size_t i = place + 1; i < tables->count; i++)
        tables->items[i - 1] = tables->items[i];
    tables->count--;
}

/* Of two tables with one name the later replaces the earlier, unless both are stamped and they are
 * frames out of order. */
static bool is_older_frame(const struct table *table, const struct table *held)
{
    const struct stamp stamp = stamp_of(table), other = stamp_of(held);
    const bool may_be_older = stamp.cycle && other.cycle && !stamp_precedes(other, stamp);
    return may_be_older && table_get(table, "time", 0) < table_get(held, "time", 0);
}

/* A table goes before those whose stamps are later. So one without a stamp, as from a user's script
 * or an earlier release, has the age of its place in the stream. */
void table_list_put(struct table_list *tables, struct table *table)
{
    if (is_older_frame(table, table_list_get(tables, table->name))) {
        table_free(table);
        return;
    }
    table_list_drop(tables, table->name);

    const struct stamp stamp = stamp_of(table);
    size_t place = 0;
    while (place < tables->count && !stamp_precedes(stamp, stamp_of(tables->items[place])))
        place++;

    tables->items = memory_room(tables->items, tables->count, sizeof(struct table *));
    for (size_t i = tables->count++; i > place; i--)
        tables->items[i] = tables->items[i - 1];
    tables->items[place] = table;
}

struct table *table_list_get(const struct table_list *tables, const char *name)
{
    const size_t place = place_of(tables, name);
    return place == NONE ? NULL : tables->items[place];
}

bool table_list_newer(const struct table_list *tables, const char *name, const char *than)
{
    const size_t place = place_of(tables, name), other = place_of(tables, than);
    return place != NONE && (other == NONE || place > other);
}

size_t table_list_cycle(const struct table_list *tables)
{
    size_t cycle = 0;
    for (size_t i = 0; i < tables->count; i++)
        cycle = most(cycle, stamp_of(tables->items[i]).cycle);
    return cycle;
}

void table_list_free(struct table_list *tables)
{
    for (size_t i = 0; i < tables->count; i++)
        table_free(tables->items[i]);
    free(tables->items);
    *tables = (struct table_list){0};
}

const struct table *table_list_choose(const struct table_list *tables, const char *name,
                                      struct error *err)
{
    const struct table *nodes = table_list_get(tables, "nodes"),
                       *field = table_list_get(tables, "field");
    const struct table *table = name                               ? table_list_get(tables, name)
                                : nodes && (nodes->rows || !field) ? nodes
                                                                   : field;
    if (!name && table && table == nodes && table_list_newer(tables, "field", "nodes"))
        report_warning("reading table 'nodes', which is older than the stream's 'field'; choose "
                       "one with --table");
    if (table || (!name && tables->count == 1))
        return table ? table : tables->items[0];
    struct buffer names = {0};
    buffer_add_text(&names, "");
    for (size_t i = 0; i < tables->count; i++) {
        buffer_add_text(&names, i ? "|" : "");
        buffer_add_text(&names, tables->items[i]->name);
    }
    if (name)
        text_fail_unknown("table", name, names.bytes, err);
    else
        error_set(err,
                  "the input has no table 'nodes' or 'field'; run pum-solve or pd-run on it first");
    free(names.bytes);
    return NULL;
}
