#include "formats/csv/csv.h"

#include "formats/io/number.h"

#include <string.h>

static void write_name(struct sink *sink, const char *name)
{
    double value;
    const bool is_formula = *name && strchr("=+-@\t\r", *name) && !number_parse(name, &value);
    const bool needs_quotes = strpbrk(name, "\",;\t\r\n") != NULL;

    sink_text(sink, needs_quotes ? "\"" : "");
    sink_text(sink, is_formula ? "'" : "");
    for (const char *c = name; *c; c++) {
        sink_bytes(sink, c, 1);
        sink_text(sink, *c == '"' ? "\"" : "");
    }
    sink_text(sink, needs_quotes ? "\"" : "");
}

void csv_write_header(struct sink *sink, const struct table *table)
{
    for (size_t c = 0; c < table->column_count; c++) {
        write_name(sink, table->columns[c].name);
        sink_text(sink, c + 1 < table->column_count ? "," : "\n");
    }
}

void csv_write_rows(struct sink *sink, const struct table *table)
{
    for (size_t r = 0; r < table->rows && !sink->failure; r++)
        for (size_t c = 0; c < table->column_count; c++) {
            sink_number(sink, table->columns[c].values[r]);
            sink_text(sink, c + 1 < table->column_count ? "," : "\n");
        }
}
