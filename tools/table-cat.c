/* table-cat: a table as a user saved it in, the same table in plain form out. */
#include "formats/case/settings.h"
#include "formats/csv/csv.h"
#include "formats/io/text.h"
#include "tools/common/cli.h"

static const char *renames, *as_settings;

static const struct option options[] = {
    {'c', "columns", "NAME=HEADING,...", "take these columns under pumpd's names", &renames},
    {0, "settings", NULL, "read the table of a sweep, and print a line for each cell",
     &as_settings},
    {0},
};

static bool print_settings(char *text, const char *name, struct sink *sink, struct error *err)
{
    struct buffer list = {0};
    const bool ok = settings_parse(text, name, &list, err);
    if (ok)
        sink_text(sink, list.bytes);
    free(list.bytes);
    return ok;
}

static bool print_numbers(char *text, const char *name, struct sink *sink, struct error *err)
{
    const struct csv_request request = {.required = "", .renames = renames, .skip_lost = true};
    struct table *table = csv_parse_as(text, name, &request, err);
    if (!table)
        return false;

    csv_write_header(sink, table);
    csv_write_rows(sink, table);
    table_free(table);
    return true;
}

static bool run(struct invocation *call, struct error *err)
{
    if (call->override_count)
        return FAIL(err, "a table has no case for -s to override");
    if (renames && as_settings)
        return FAIL(err, "give -c or --settings, not both");

    const char *name = call->files[0] ? call->files[0] : "standard input";
    char *text = text_read_file(call->files[0], DATA_LIMIT, err);
    struct sink sink = {0};
    bool ok = text && sink_open(&sink, call->output, SINK_TEXT, err);
    if (ok && as_settings)
        ok = print_settings(text, name, &sink, err);
    else if (ok)
        ok = print_numbers(text, name, &sink, err);

    free(text);
    return sink_close(&sink, ok, err);
}

int main(int argc, char **argv)
{
    static const struct program program = {
        "table-cat", "[FILE]", "Print a table as pumpd reads it.", 1, options, run};
    return cli_main(&program, argc, argv);
}
