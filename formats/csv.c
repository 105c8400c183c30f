#include "formats/csv.h"

#include "formats/number.h"
#include "formats/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* Columns that pumpd reads; a header may spell them in any letter case. */
static const char known_columns[] = "x|y|ux|uy|vx|vy|volume|crack|damage|broken|collar|load|time";

struct row {
    size_t line, count;
    char **cells;
};

struct reader {
    const char *name;
    char delimiter, mark; /* the decimal mark is 0 until a cell shows it */
    size_t line_count;
    char **lines;
    struct row row;
    struct error doubt; /* about the first cell that a thousands mark would also explain */
    struct table *table;
    size_t width, *cell_of_column;
};

/* Cuts off one cell in place, without its quotes; *rest becomes NULL after the last. */
static char *next_cell(char **rest, char delimiter)
{
    char *from = *rest + strspn(*rest, delimiter == ' ' ? " \t" : " "), *cell = from, *to = from;
    for (bool quoted = false; *from && (quoted || *from != delimiter); from++) {
        if (*from == '"')
            quoted = !quoted;
        else
            *to++ = *from;
    }
    *rest = *from ? from + 1 : NULL;
    *to = '\0';
    return text_trim(cell);
}

/* A spreadsheet's #REF!, #N/A or ### is a bad cell, not a comment. */
static bool is_comment(const char *line)
{
    line += strspn(line, " \t");
    const size_t length = strcspn(line, ",;\t|");
    return *line == '#' && !(length > 2 && line[length] &&
                             strspn(line, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?") == length &&
                             strpbrk(line + length, "0123456789#"));
}

/* Splits a line in place. Empty cells at its end do not count, and a comment has no cells. */
static void split(struct row *row, char *line, char delimiter)
{
    row->count = 0;
    for (char *rest = is_comment(line) ? NULL : line; rest;) {
        char *cell = next_cell(&rest, delimiter);
        APPEND(row->cells, row->count, cell);
    }
    while (row->count && !*row->cells[row->count - 1])
        row->count--;
}

static bool is_number(const char *cell)
{
    double value;
    return number_parse(cell, &value) || number_parse_comma(cell, &value);
}

/* The last line with a digit is surely data, so its separator is the file's. */
static char find_delimiter(const struct reader *reader)
{
    for (size_t i = reader->line_count; i-- > 0;) {
        const char *line = reader->lines[i] + strspn(reader->lines[i], " \t");
        if (is_comment(line) || !strpbrk(line, "0123456789"))
            continue;
        for (const char *candidate = ";\t|,"; *candidate; candidate++) {
            bool quoted = false;
            for (const char *c = line; *c; c++) {
                quoted ^= *c == '"';
                if (!quoted && *c == *candidate && (*c != '\t' || (c[1] && c[-1] != ',')))
                    return *candidate;
            }
        }
        return ' ';
    }
    return ',';
}

/* "X [mm]" names the column x. */
static void column_name(const char *cell, char name[NAME_SIZE])
{
    char copy[NAME_SIZE];
    snprintf(copy, sizeof copy, "%.*s", (int)least(strcspn(cell, "([,"), NAME_SIZE), cell);
    snprintf(name, NAME_SIZE, "%s", text_trim(copy));
    for (char *c = name; text_choose(name, known_columns) >= 0 && *c; c++)
        *c = (char)tolower((unsigned char)*c);
}

/* The header is the last line before the data that names a known column, or else the last one. */
static bool find_header(struct reader *reader, size_t *header, size_t *data, struct error *err)
{
    bool header_known = false;
    *header = NONE;
    for (*data = 0; *data < reader->line_count; ++*data) {
        char *copy = duplicate_text(reader->lines[*data]), name[NAME_SIZE];
        size_t numbers = 0, known = 0, missing = 0;
        split(&reader->row, copy, reader->delimiter);
        for (size_t k = 0; k < reader->row.count; k++) {
            column_name(reader->row.cells[k], name);
            numbers += is_number(reader->row.cells[k]);
            missing += text_choose(name, "nan|-nan|inf|-inf|infinity|na|n/a|#n/a|null") >= 0;
            known += text_choose(name, known_columns) >= 0;
        }
        free(copy);
        const bool units = reader->row.count && !numbers && *header == *data - 1 && !missing &&
                           !strpbrk(reader->lines[*data], "0123456789");
        if (*header != NONE && !known && reader->row.count &&
            (header_known ? !units : 2 * numbers > reader->row.count && numbers > 1))
            return true;
        if (reader->row.count > numbers && (known > 1 || !header_known)) {
            *header = *data;
            header_known = known > 1;
        } else if (*header == NONE && numbers > 1) {
            return FAIL(err,
                        "%s:%zu: numbers come before any header row; name the columns, as in x,y",
                        reader->name, *data + 1);
        }
    }
    return FAIL(err, "%s: found no rows of numbers under a header row", reader->name);
}

/* Some programs write the header as a comment, such as "# x,y". */
static void uncomment_header(struct reader *reader)
{
    size_t first = 0;
    while (first < reader->line_count &&
           (is_comment(reader->lines[first]) || !*reader->lines[first]))
        first++;
    if (first == 0 || first == reader->line_count || *reader->lines[first - 1] != '#' ||
        !strchr("+-.0123456789", *text_trim(reader->lines[first])))
        return;
    reader->lines[first - 1] += strspn(reader->lines[first - 1], "# ");
}

static bool column_has_number(struct reader *reader, size_t data, size_t cell)
{
    bool found = false;
    for (size_t i = data; !found && i < reader->line_count; i++) {
        char *copy = duplicate_text(reader->lines[i]);
        split(&reader->row, copy, reader->delimiter);
        found = cell < reader->row.count && is_number(reader->row.cells[cell]);
        free(copy);
    }
    return found;
}

/* Columns of labels, with no number in them, are left out. */
static bool add_columns(struct reader *reader, size_t header, size_t data, struct error *err)
{
    struct row names = {0};
    split(&names, reader->lines[header], reader->delimiter);
    bool ok = names.count <= MAX_COLUMNS ||
              FAIL(err, "%s:%zu: more than %d columns", reader->name, header + 1, MAX_COLUMNS);
    reader->width = names.count;
    reader->cell_of_column = allocate(names.count, sizeof(size_t));
    for (size_t k = 0; ok && k < names.count; k++) {
        char name[NAME_SIZE];
        column_name(names.cells[k], name);
        if (!*name || *name == '#' ||
            (text_choose(name, known_columns) < 0 && !column_has_number(reader, data, k)))
            continue;
        if (table_column(reader->table, name))
            ok = FAIL(err, "%s:%zu: two columns are named '%s'", reader->name, header + 1, name);
        reader->cell_of_column[reader->table->column_count] = k;
        table_add_column(reader->table, name);
    }
    free(names.cells);
    return ok;
}

static bool read_cell(struct reader *reader, const char *cell, const char *column, double *value,
                      struct error *err)
{
    const char *mark = strpbrk(cell, ".,");
    if (!(mark && *mark == ',' ? number_parse_comma(cell, value) : number_parse(cell, value)))
        return FAIL(err, "'%.40s' in column %s is not a finite number", cell, column);
    if (!mark)
        return true;
    if (reader->mark && reader->mark != *mark)
        return FAIL(err,
                    "'%.40s' in column %s has the decimal mark '%c', but earlier cells have '%c'",
                    cell, column, *mark, reader->mark);
    if (!number_may_be_grouped(cell, *mark) || (*mark == '.' && reader->delimiter != ';'))
        reader->mark = *mark;
    else if (!reader->doubt.message[0] || reader->doubt.message[1] != *mark)
        error_set(&reader->doubt,
                  "'%c' in '%.40s' on line %zu may be a decimal mark or group thousands; "
                  "write one number so that it shows, such as with an exponent",
                  *mark, cell, reader->row.line);
    return true;
}

static bool read_row(struct reader *reader, struct error *err)
{
    const struct row *row = &reader->row;
    const struct table *table = reader->table;
    double values[MAX_COLUMNS];
    if (row->count > reader->width)
        return FAIL(err, "%zu cells under a header of %zu%s", row->count, reader->width,
                    reader->delimiter == ','
                        ? "; with decimal commas, separate the cells by semicolons"
                        : "");
    for (size_t c = 0; c < table->column_count; c++) {
        const size_t k = reader->cell_of_column[c];
        if (!read_cell(reader, k < row->count ? row->cells[k] : "", table->columns[c].name,
                       &values[c], err))
            return false;
    }
    table_append(reader->table, values);
    return true;
}

static bool read_table(struct reader *reader, const char *required, struct error *err)
{
    size_t header, data;
    const double *columns[8];
    reader->delimiter = find_delimiter(reader);
    uncomment_header(reader);
    if (!find_header(reader, &header, &data, err) || !add_columns(reader, header, data, err))
        return false;
    if (!reader->table->column_count)
        return FAIL(err, "%s:%zu: the header row names no column of numbers", reader->name,
                    header + 1);
    if (!table_require(reader->table, required, columns, err))
        return FAIL(err, "%s:%zu: the header row must name the columns %s", reader->name,
                    header + 1, required);
    for (size_t i = data; i < reader->line_count; i++) {
        split(&reader->row, reader->lines[i], reader->delimiter);
        reader->row.line = i + 1;
        if (reader->row.count && !read_row(reader, err))
            return FAIL_AT(err, "%s:%zu", reader->name, i + 1);
    }
    if (reader->doubt.message[0] && reader->doubt.message[1] != reader->mark)
        return FAIL(err, "%s: %s", reader->name, reader->doubt.message);
    return true;
}

struct table *csv_parse(char *text, const char *name, const char *required, struct error *err)
{
    struct reader reader = {.name = name, .table = table_new("nodes", "", 0)};
    for (char *line; (line = text_next_line(&text));)
        APPEND(reader.lines, reader.line_count, line);
    if (!read_table(&reader, required, err)) {
        table_free(reader.table);
        reader.table = NULL;
    }
    free(reader.lines);
    free(reader.row.cells);
    free(reader.cell_of_column);
    return reader.table;
}

struct table *csv_read_file(const char *path, const char *required, struct error *err)
{
    char *text = text_read_file(path, DATA_LIMIT, err);
    struct table *table = text ? csv_parse(text, path, required, err) : NULL;
    free(text);
    return table;
}

void csv_write_header(struct sink *sink, const struct table *table)
{
    for (size_t c = 0; c < table->column_count; c++) {
        sink_text(sink, table->columns[c].name);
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
