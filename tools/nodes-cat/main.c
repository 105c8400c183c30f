/* nodes-cat: a stream, case or CSV file in, another form of it out. */
#include "formats/csv.h"
#include "formats/text.h"
#include "formats/vtu.h"
#include "tools/common/cli.h"

#include <stdio.h>
#include <string.h>

enum format { FORMAT_CSV, FORMAT_TEXT, FORMAT_BINARY, FORMAT_VTU };

static const char *table_name, *format_name, *list, *all, *last, *excluded, *output, *case_only;

static const struct option options[] = {
    {'t', "table", "TABLE", "take only the last table of this name", &table_name},
    {'f', "format", "FORMAT", "csv (default with -t), text (default), binary or vtu", &format_name},
    {'l', "list", NULL, "list the tables", &list},
    {'a', "all", NULL, "with -t and csv: every frame, with its time", &all},
    {0, "last", NULL, "keep only a stream's last frame", &last},
    {'x', "exclude", "TABLE,...", "leave these tables out of a stream", &excluded},
    {'o', "output", "FILE", "write to FILE; with vtu, NAME.pvd makes a time series", &output},
    {0, "case", NULL, "print the case, overrides applied", &case_only},
    {0},
};

/* What a conversion carries from table to table. */
struct conversion {
    struct sink sink;
    struct stream_writer stream;
    size_t frames, columns;
    bool of_nodes;
};

typedef bool visitor(struct conversion *c, struct table *table, struct error *err);

static bool visit_all(struct input *input, visitor *visit, struct conversion *c, struct error *err)
{
    for (struct table *table; input_next(input, &table, err);) {
        const bool ok = !table || visit(c, table, err);
        table_free(table);
        if (!table || !ok)
            return ok;
    }
    return false;
}

static bool list_table(struct conversion *c, struct table *table, struct error *err)
{
    sink_print(&c->sink, "%s %zu ", table->name, table->rows);
    csv_write_header(&c->sink, table);
    return sink_check(&c->sink, err);
}

static bool copy_table(struct conversion *c, struct table *table, struct error *err)
{
    return (excluded && list_holds(excluded, table->name)) ||
           stream_write_table(&c->stream, table, err);
}

static bool append_frame(struct conversion *c, struct table *table, struct error *err)
{
    if (strcmp(table->name, table_name) != 0)
        return true;
    double *time = table_column(table, "time") ? NULL : table_add_column(table, "time");
    for (size_t r = 0; time && r < table->rows; r++)
        time[r] = table_get(table, "time", (double)c->frames);
    if (c->frames++ == 0) {
        c->columns = table->column_count;
        csv_write_header(&c->sink, table);
    }
    if (table->column_count != c->columns)
        return FAIL(err, "the frames of table '%s' differ in their columns", table_name);
    csv_write_rows(&c->sink, table);
    return sink_check(&c->sink, err);
}

/* Without -t, the series is of whichever comes first, `nodes` or `field`. */
static bool add_to_series(struct conversion *c, struct table *table, struct error *err)
{
    if (!c->frames)
        c->of_nodes = strcmp(table->name, "field") != 0;
    if (strcmp(table->name, table_name ? table_name : c->of_nodes ? "nodes" : "field") != 0)
        return true;
    struct buffer path = {0};
    struct sink sink;
    char suffix[32];
    snprintf(suffix, sizeof suffix, "-%04zu.vtu", c->frames);
    buffer_add(&path, output, strlen(output) - strlen(".pvd"));
    buffer_add_text(&path, suffix);
    const bool ok = sink_close(
        &sink, sink_open(&sink, path.bytes, SINK_TEXT, err) && vtu_write(&sink, table, err), err);
    pvd_add(&c->sink, strrchr(path.bytes, '/') ? strrchr(path.bytes, '/') + 1 : path.bytes,
            table_get(table, "time", (double)c->frames));
    c->frames++;
    free(path.bytes);
    return ok;
}

static bool write_last(struct input *input, enum format format, struct conversion *c,
                       struct error *err)
{
    struct shelf shelf = {0};
    const struct table *table =
        input_shelve(input, &shelf, err) ? shelf_choose(&shelf, table_name, err) : NULL;
    bool ok = table != NULL;
    if (ok && format == FORMAT_CSV) {
        csv_write_header(&c->sink, table);
        csv_write_rows(&c->sink, table);
    } else if (ok) {
        ok = format == FORMAT_VTU ? vtu_write(&c->sink, table, err)
                                  : stream_write_table(&c->stream, table, err);
    }
    shelf_free(&shelf);
    return ok;
}

static bool copy_last_frame(struct input *input, struct conversion *c, struct error *err)
{
    struct shelf shelf = {0};
    bool ok = input_shelve(input, &shelf, err);
    for (size_t t = 0; ok && t < shelf.count; t++)
        ok = copy_table(c, shelf.tables[t], err);
    shelf_free(&shelf);
    return ok;
}

static bool write_plain(struct input *input, enum format format, struct conversion *c,
                        struct error *err)
{
    const bool series = format == FORMAT_VTU && output && text_ends_with(output, ".pvd");
    if (list)
        return visit_all(input, list_table, c, err);
    if (case_only) {
        struct shelf shelf = {0};
        const bool ok = input_shelve(input, &shelf, err);
        sink_text(&c->sink, ok ? input->header.case_text.bytes : "");
        shelf_free(&shelf);
        return ok;
    }
    if (!series && !all)
        return write_last(input, format, c, err);
    if (series)
        pvd_begin(&c->sink);
    const bool ok = visit_all(input, series ? add_to_series : append_frame, c, err);
    if (series)
        pvd_end(&c->sink);
    return ok && (c->frames ||
                  FAIL(err, "the input has no table '%s'", table_name ? table_name : "nodes"));
}

static bool run(struct invocation *call, struct error *err)
{
    static const char formats[] = "csv|text|binary|vtu";
    const int format = format_name  ? text_choose(format_name, formats)
                       : table_name ? FORMAT_CSV
                                    : FORMAT_TEXT;
    struct conversion c = {0};
    struct input input = {0};
    bool ok = (format >= 0 || text_fail_unknown("format", format_name, formats, err)) &&
              (!all || (table_name && format == FORMAT_CSV) ||
               FAIL(err, "--all needs -t TABLE and the csv format")) &&
              cli_open(call, 0, case_only != NULL, &input, err);
    if (ok && !list && !case_only && (format == FORMAT_TEXT || format == FORMAT_BINARY)) {
        if (call->override_count || excluded || last ||
            table_name) /* a plain conversion changes nothing, so it leaves no trace */
            header_add_line(&input.header.commands, call->command);
        ok = stream_create(&c.stream, output,
                           format == FORMAT_TEXT ? ENCODING_TEXT : ENCODING_BINARY, &input.header,
                           err) &&
             (table_name ? write_last(&input, (enum format)format, &c, err)
              : last     ? copy_last_frame(&input, &c, err)
                         : visit_all(&input, copy_table, &c, err));
        ok = stream_close(&c.stream, ok, err);
    } else if (ok) {
        ok = sink_close(&c.sink,
                        sink_open(&c.sink, output, SINK_TEXT, err) &&
                            write_plain(&input, (enum format)format, &c, err),
                        err);
    }
    input_close(&input);
    return ok;
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "nodes-cat", "[FILE]", "Convert a stream, or print one of its tables.", 1, options, run};
    return cli_main(&program, argc, argv);
}
