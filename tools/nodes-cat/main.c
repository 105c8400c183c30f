/* nodes-cat: a stream, case or CSV file in, another form of it out. */
#include "formats/csv/csv.h"
#include "formats/io/text.h"
#include "formats/pictures/pictures.h"
#include "tools/common/cli.h"
#include "tools/nodes-cat/series.h"
#include "tools/nodes-cat/sum.h"

#include <string.h>

enum format { FORMAT_CSV, FORMAT_TEXT, FORMAT_BINARY, FORMAT_VTU };

static const char *table_name, *format_name, *list, *all, *last, *excluded, *output, *case_only;
static const char *steps, *frames_text, *sum;

static const struct option options[] = {
    {'t', "table", "TABLE", "take only the last table of this name", &table_name},
    {'f', "format", "FORMAT", "csv (default with -t), text (default), binary or vtu", &format_name},
    {'l', "list", NULL, "list the tables", &list},
    {'a', "all", NULL, "with -t and csv: every frame, with its time", &all},
    {0, "last", NULL, "keep only a stream's last frame", &last},
    {'x', "exclude", "TABLE,...", "leave these tables out of a stream", &excluded},
    {'o', "output", "FILE", "write to FILE; with vtu, NAME.pvd makes a time series", &output},
    {0, "steps", NULL, "make that series of several files, with their cracks", &steps},
    {0, "frames", "COUNT", "with --steps: take at most this many of the files", &frames_text},
    {0, "case", NULL, "print the case, overrides applied", &case_only},
    {0, "sum", NULL, "print a checksum of the tables of a text stream", &sum},
    {0},
};

/* What a conversion carries from table to table. */
struct conversion {
    struct sink sink;
    struct stream_writer stream;
    size_t frames, columns;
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

/* A stamp means nothing apart from its stream, and would mislead in another. */
static bool write_alone(struct stream_writer *stream, const struct table *table, struct error *err)
{
    struct table alone = *table; /* which borrows the columns */
    stamp_table(&alone, (struct stamp){0, 0});
    return stream_write_table(stream, &alone, err);
}

static bool write_last(struct input *input, enum format format, struct conversion *c,
                       struct error *err)
{
    struct table_list tables = {0};
    const struct table *table =
        input_read_tables(input, &tables, err) ? table_list_choose(&tables, table_name, err) : NULL;
    bool ok = table != NULL;
    if (ok && format == FORMAT_CSV) {
        csv_write_header(&c->sink, table);
        csv_write_rows(&c->sink, table);
    } else if (ok) {
        ok = format == FORMAT_VTU ? vtu_write(&c->sink, table, VTU_TEXT, err)
                                  : write_alone(&c->stream, table, err);
    }
    table_list_free(&tables);
    return ok;
}

static bool copy_last_frame(struct input *input, struct conversion *c, struct error *err)
{
    struct table_list tables = {0};
    bool ok = input_read_tables(input, &tables, err);
    for (size_t t = 0; ok && t < tables.count; t++)
        ok = copy_table(c, tables.items[t], err);
    table_list_free(&tables);
    return ok;
}

static bool write_case(struct input *input, struct conversion *c, struct error *err)
{
    struct table_list tables = {0};
    const bool ok = input_read_tables(input, &tables, err);
    if (ok)
        sink_text(&c->sink, input->header.case_text.bytes);
    table_list_free(&tables);
    return ok;
}

static bool write_frames(struct input *input, struct conversion *c, struct error *err)
{
    return visit_all(input, append_frame, c, err) &&
           (c->frames || FAIL(err, "the input has no table '%s'", table_name));
}

/* Anything that is not a stream or a series. */
static bool write_plain(struct input *input, enum format format, struct error *err)
{
    struct conversion c = {0};
    bool ok = sink_open(&c.sink, output, SINK_TEXT, err);
    if (ok && list)
        ok = visit_all(input, list_table, &c, err);
    else if (ok && case_only)
        ok = write_case(input, &c, err);
    else if (ok && all)
        ok = write_frames(input, &c, err);
    else if (ok)
        ok = write_last(input, format, &c, err);
    return sink_close(&c.sink, ok, err);
}

static bool write_stream(const struct invocation *call, struct input *input, enum format format,
                         struct error *err)
{
    /* A plain conversion changes nothing, so it leaves no trace. */
    if (call->override_count || excluded || last || table_name)
        header_add_line(&input->header.commands, call->command);

    struct conversion c = {0};
    const enum encoding encoding = format == FORMAT_TEXT ? ENCODING_TEXT : ENCODING_BINARY;
    bool ok = stream_create(&c.stream, output, encoding, &input->header, err);
    if (ok && table_name)
        ok = write_last(input, format, &c, err);
    else if (ok && last)
        ok = copy_last_frame(input, &c, err);
    else if (ok)
        ok = visit_all(input, copy_table, &c, err);
    return stream_close(&c.stream, ok, err);
}

static bool choose_format(enum format *format, struct error *err)
{
    static const char formats[] = "csv|text|binary|vtu";
    *format = table_name ? FORMAT_CSV : FORMAT_TEXT;
    if (format_name) {
        const int chosen = text_choose(format_name, formats);
        if (chosen < 0)
            return text_fail_unknown("format", format_name, formats, err);
        *format = (enum format)chosen;
    }
    return !all || (table_name && *format == FORMAT_CSV) ||
           FAIL(err, "--all needs -t TABLE and the csv format");
}

static bool run(struct invocation *call, struct error *err)
{
    enum format format;
    if (!choose_format(&format, err))
        return false;
    const bool converts = !list && !case_only;
    const bool series =
        converts && format == FORMAT_VTU && output && text_ends_with(output, ".pvd");

    if (steps && !series)
        return FAIL(err, "--steps needs -f vtu and -o NAME.pvd");
    if (steps)
        return cli_thin_files(call, frames_text, SIZE_MAX, err) &&
               series_of_steps(call, table_name, output, err);
    if (call->file_count > 1)
        return FAIL(err, "too many files at '%s'; only --steps takes several", call->files[1]);
    if (frames_text)
        return FAIL(err, "--frames needs --steps");
    if (sum)
        return sum_print(call->files[0], output, err);

    struct input input = {0};
    bool ok = cli_open(call, 0, case_only != NULL, &input, err);
    if (ok && series)
        ok = series_of_frames(&input, table_name, output, err);
    else if (ok && converts && (format == FORMAT_TEXT || format == FORMAT_BINARY))
        ok = write_stream(call, &input, format, err);
    else if (ok)
        ok = write_plain(&input, format, err);
    input_close(&input);
    return ok;
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "nodes-cat", "[FILE]", "Convert a stream, or print one of its tables.",
        SIZE_MAX,    options,  run};
    return cli_main(&program, argc, argv);
}
