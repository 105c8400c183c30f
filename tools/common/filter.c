#include "tools/common/filter.h"

#include "formats/tables/crack_tables.h"

bool filter_open(struct filter *filter, const struct invocation *call, struct error *err)
{
    if (!cli_open(call, 0, true, &filter->input, err))
        return false;
    filter->problem = &filter->input.problem;
    header_add_line(&filter->input.header.commands, call->command);
    return stream_create(&filter->output, call->output, ENCODING_BINARY, &filter->input.header,
                         err);
}

bool filter_read(struct filter *filter, const char *replaced, struct error *err)
{
    for (struct table *table; input_next(&filter->input, &table, err);) {
        if (!table) {
            filter_start_own_tables(filter, replaced);
            return cracks_from_table(table_list_get(&filter->tables, "cracks"), filter->problem,
                                     &filter->cracks, err);
        }

        const bool ok =
            (!filter->watch || filter->watch(filter->context, table, err)) &&
            (list_holds(replaced, table->name) || stream_write_table(&filter->output, table, err));
        table_list_put(&filter->tables, table);
        if (!ok)
            break;
    }
    return false;
}

void filter_start_own_tables(struct filter *filter, const char *replaced)
{
    const struct table_list *tables = &filter->tables;
    const size_t cycle = table_list_cycle(tables);
    struct stamp after = {filter->begins_cycle || !cycle ? cycle + 1 : cycle, 0};
    for (size_t t = 0; t < tables->count; t++) {
        const struct stamp stamp = stamp_of(tables->items[t]);
        if (!list_holds(replaced, tables->items[t]->name) && stamp_precedes(after, stamp))
            after = stamp;
    }
    filter->output.stamper.after = after;
}

bool filter_pass_on(struct filter *filter, const char *names, struct error *err)
{
    bool ok = true;
    for (size_t t = 0; ok && t < filter->tables.count; t++)
        if (list_holds(names, filter->tables.items[t]->name))
            ok = stream_write_table(&filter->output, filter->tables.items[t], err);
    return ok;
}

bool filter_emit(struct filter *filter, struct table *table, struct error *err)
{
    const bool ok = stream_write_table(&filter->output, table, err);
    table_free(table);
    return ok;
}

bool filter_close(struct filter *filter, bool ok, struct error *err)
{
    ok = stream_close(&filter->output, ok, err);
    polylines_free(&filter->cracks);
    table_list_free(&filter->tables);
    input_close(&filter->input);
    return ok;
}
