/* Between calls, the source's present line is the next table's first line or the end record. */
#include "formats/stream/stream.h"

#include "formats/io/number.h"
#include "formats/io/text.h"

#include <math.h>
#include <string.h>

enum { HEADER_LIMIT = 64 << 20, MAX_IDLE_LINES = 100000, FIRST_ROWS = 1 << 16 };

static const char byte_order_mark[] = "\xEF\xBB\xBF";

bool stream_detect(struct source *source)
{
    return source_starts_with(source, STREAM_MAGIC) ||
           source_starts_with(source, "\xEF\xBB\xBF" STREAM_MAGIC);
}

/* What follows `prefix` on the present line, or NULL. */
static char *after(const struct source *source, const char *prefix)
{
    const size_t length = strlen(prefix);
    char *line = source->line.bytes;
    if (strncmp(line, prefix, length) != 0 || (line[length] && line[length] != ' '))
        return NULL;
    return line + length + (line[length] == ' ');
}

static bool at_section(const struct source *source)
{
    return after(source, "# table") || strcmp(source->line.bytes, "# end") == 0;
}

static bool fail_here(const struct source *source, struct error *err)
{
    return FAIL_AT(err, "%s:%zu", source->name, source->line_number);
}

static bool read_version(struct stream_reader *reader, struct error *err)
{
    char *line = reader->source->line.bytes, *end;
    line += strspn(line, byte_order_mark) + strlen(STREAM_MAGIC);
    const long version = strtol(line, &end, 10);
    if (version > STREAM_VERSION)
        return FAIL(err,
                    "this stream has format version %ld, and this pumpd reads up to version %d; it "
                    "needs a newer pumpd",
                    version, STREAM_VERSION);
    const int encoding = text_choose(text_trim(end), "binary|text");
    if (version < 1 || encoding < 0)
        return FAIL(err, "the first line must give a version and 'binary' or 'text'");
    reader->encoding = (enum encoding)encoding;
    return true;
}

bool stream_read_header(struct stream_reader *reader, struct source *source, struct header *header,
                        struct error *err)
{
    reader->source = source;
    if (!source_line(source, err))
        return false;
    if (!read_version(reader, err))
        return fail_here(source, err);
    for (size_t size = 0; source_line(source, err);) {
        const char *text = source->line.bytes;
        if (at_section(source))
            return true;
        size += source->line.length + 64;
        if (size > HEADER_LIMIT || (*text && *text != '#'))
            return FAIL(err, "%s:%zu: %s", source->name, source->line_number,
                        size > HEADER_LIMIT ? "the header exceeds 64 MB"
                                            : "data come before any '# table' line");
        if (after(source, "# case"))
            header_add_line(&header->case_text, after(source, "# case"));
        else if (after(source, "# command"))
            header_add_line(&header->commands, after(source, "# command"));
        else if (after(source, "# source"))
            header_add_line(&header->name, after(source, "# source"));
        else if (*text)
            header_add_line(&header->notes, text);
    }
    return false;
}

/* Cuts the next field off *rest, in place; NULL after the last. */
static char *next_field(char **rest, char separator)
{
    char *field = *rest;
    if (!field)
        return NULL;
    *rest = strchr(field, separator);
    if (*rest)
        *(*rest)++ = '\0';
    return text_trim(field);
}

static bool check_name(const char *name, struct error *err)
{
    return (*name && *name != '#' && strlen(name) < NAME_SIZE) ||
           FAIL(err, "a name must have 1 to %d bytes, and not start with '#'", NAME_SIZE - 1);
}

static bool read_title(char *rest, struct table *table, double *rows, struct error *err)
{
    const char *name = next_field(&rest, ' ');
    if (!check_name(name, err))
        return false;
    memcpy(table->name, name, strlen(name) + 1);
    for (char *pair; (pair = next_field(&rest, ' '));) {
        const char *key = next_field(&pair, '=');
        double value;
        if (!pair && !*key)
            continue;
        if (!pair || !number_parse(pair, &value) || table->attribute_count == MAX_ATTRIBUTES)
            return FAIL(err, "after its name a table takes at most %d of key=number",
                        MAX_ATTRIBUTES);
        if (!check_name(key, err))
            return false;
        if (strcmp(key, "rows") == 0)
            *rows = value;
        else
            table_set(table, key, value);
    }
    return true;
}

static bool read_names(char *rest, struct table *table, struct error *err)
{
    for (const char *name; (name = next_field(&rest, ','));) {
        if (!check_name(name, err))
            return false;
        if (table_column(table, name) || table->column_count == MAX_COLUMNS)
            return FAIL(err, "column '%s' is a repeat, or one more than %d", name, MAX_COLUMNS);
        table_add_column(table, name);
    }
    return true;
}

static bool admit_rows(const struct table *table, double rows, struct error *err)
{
    return memory_admit(rows * (double)table->column_count * sizeof(double), "it",
                        "is the stream damaged?", err) ||
           FAIL_AT(err, "table '%s' claims %.0f rows", table->name, rows);
}

static bool read_row(char *rest, struct table *table, struct error *err)
{
    double row[MAX_COLUMNS];
    for (size_t c = 0; c < table->column_count; c++) {
        const char *cell = next_field(&rest, ',');
        if (!cell || (rest && c + 1 == table->column_count))
            return FAIL(err, "table '%s' needs %zu comma-separated numbers in each row",
                        table->name, table->column_count);
        if (!number_parse(cell, &row[c]))
            return FAIL(err, "'%.40s' in column %s is not a finite number", cell,
                        table->columns[c].name);
    }
    if (table->rows == table->capacity && !admit_rows(table, 2.0 * (double)table->rows, err))
        return false;
    table_append(table, row);
    return true;
}

static bool read_text_rows(struct source *source, struct table *table, struct error *err)
{
    for (size_t idle = 0; source_line(source, err);) {
        if (at_section(source))
            return true;
        const bool blank = source->line.bytes[0] == '#' || !source->line.length;
        idle = blank ? idle + 1 : 0;
        if (idle > MAX_IDLE_LINES)
            return FAIL(err, "%s:%zu: over %d lines without data", source->name,
                        source->line_number, MAX_IDLE_LINES);
        if (!blank && !read_row(source->line.bytes, table, err))
            return fail_here(source, err);
    }
    return false;
}

/* A column grows as its bytes arrive, so a false row count allocates nothing much. */
static bool read_column(struct source *source, struct column *column, size_t rows,
                        struct error *err)
{
    for (size_t have = 0; have < rows;) {
        const size_t more = least(rows - have, most(FIRST_ROWS, 4 * have));
        column->values = reallocate(column->values, have + more, sizeof(double));
        if (!source_bytes(source, column->values + have, more * sizeof(double), err))
            return false;
        have += more;
    }
    stream_order_bytes(column->values, rows);
    return true;
}

static bool read_binary_rows(struct source *source, struct table *table, double rows,
                             struct error *err)
{
    if (rows < 0 || rows != floor(rows))
        return FAIL(err, "%s: binary table '%s' needs rows= with a whole number", source->name,
                    table->name);
    if (!admit_rows(table, rows, err))
        return FAIL_AT(err, "%s", source->name);
    for (size_t c = 0; c < table->column_count; c++)
        if (!read_column(source, &table->columns[c], (size_t)rows, err))
            return false;
    table->rows = (size_t)rows;
    table->capacity = table->rows;
    if (!source_line(source, err))
        return false;
    const bool aligned = !source->line.length;
    if (aligned && !source_line(source, err))
        return false;
    if (!aligned || !at_section(source))
        return FAIL(err, "%s: the stream is damaged: table '%s' does not end after its %zu rows",
                    source->name, table->name, table->rows);
    return table_check_finite(table, err) || FAIL_AT(err, "%s", source->name);
}

static bool read_table(const struct stream_reader *reader, struct table *table, struct error *err)
{
    struct source *source = reader->source;
    double rows = -1;
    if (!read_title(after(source, "# table"), table, &rows, err))
        return fail_here(source, err);
    if (!source_line(source, err))
        return false;
    if (!read_names(source->line.bytes, table, err))
        return fail_here(source, err);
    return reader->encoding == ENCODING_TEXT ? read_text_rows(source, table, err)
                                             : read_binary_rows(source, table, rows, err);
}

bool stream_read_table(struct stream_reader *reader, struct table **table, struct error *err)
{
    *table = NULL;
    if (!after(reader->source, "# table"))
        return source_finish(reader->source, err);
    *table = table_new("", "", 0);
    if (read_table(reader, *table, err))
        return true;
    table_free(*table);
    *table = NULL;
    return false;
}
