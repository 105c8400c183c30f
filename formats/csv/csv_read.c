/* From a sheet to a table of numbers. A column that pumpd computes with must hold a number in every
 * row. Any other column is kept if it does, and is otherwise one of labels and left out. */
#include "formats/csv/csv.h"

#include "formats/csv/decimal_marks.h"
#include "formats/io/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* A header may spell these in any letter case. */
#define NUMBER_COLUMNS "x|y|ux|uy|vx|vy|volume|damage|broken|collar"
static const char known_columns[] = NUMBER_COLUMNS "|crack|load|time";

/* Those that a measurement lacks at a point which it has lost. */
static const char measured_columns[] = "x|y|ux|uy|vx|vy";

struct rename {
    char ours[NAME_SIZE], theirs[NAME_SIZE];
};

/* A column of the table, and where its values come from. */
struct origin {
    size_t cell;
    bool numbers_labels; /* cracks with names such as 2a are numbered from 0 */
};

struct csv_reader {
    const struct csv_request *request;
    const char *keys; /* the columns that tell the header */
    size_t rename_count;
    struct rename *renames;

    struct sheet sheet;
    bool is_field;
    struct table *table;
    struct origin *origins;
    struct decimal_marks marks;
    char *crack_label; /* in the row before */
};

static const char *lowered(char name[NAME_SIZE])
{
    for (char *c = name; text_choose(name, known_columns) >= 0 && *c; c++)
        *c = (char)tolower((unsigned char)*c);
    return name;
}

static bool parse_renames(struct csv_reader *reader, struct error *err)
{
    for (const char *rest = reader->request->renames; rest && *rest;) {
        const size_t length = strcspn(rest, ","), equals = strcspn(rest, "=");
        if (equals == 0 || equals + 1 >= length)
            return FAIL(err, "'%.*s' does not name a column; write NAME=HEADING, as in x=x_undf",
                        (int)least(length, NAME_SIZE), rest);

        struct rename rename;
        snprintf(rename.ours, NAME_SIZE, "%.*s", (int)equals, rest);
        snprintf(rename.theirs, NAME_SIZE, "%.*s", (int)(length - equals - 1), rest + equals + 1);
        lowered(rename.ours);
        snprintf(rename.theirs, NAME_SIZE, "%s", heading_of(rename.theirs).name);
        APPEND(reader->renames, reader->rename_count, rename);
        rest += length + (rest[length] == ',');
    }
    return true;
}

static bool is_key(const char *name, const void *context)
{
    const struct csv_reader *reader = context;
    for (size_t r = 0; r < reader->rename_count; r++)
        if (strcasecmp(name, reader->renames[r].theirs) == 0 &&
            list_holds(reader->keys, reader->renames[r].ours))
            return true;

    char copy[NAME_SIZE];
    snprintf(copy, sizeof copy, "%s", name);
    return list_holds(reader->keys, lowered(copy));
}

/* A column that loses its name to another is left out. */
static void rename_heading(struct sheet *sheet, const struct sheet *as_saved, struct rename rename)
{
    for (size_t k = 0; k < sheet->width; k++)
        if (strcasecmp(sheet->headings[k].name, rename.ours) == 0)
            sheet->headings[k].name[0] = '\0';
    memcpy(sheet->headings[sheet_find(as_saved, rename.theirs)].name, rename.ours, NAME_SIZE);
}

/* A file with none of the headings is read as it is, since one list serves two files. */
static bool apply_renames(struct csv_reader *reader, struct error *err)
{
    struct sheet *sheet = &reader->sheet;
    size_t absent = NONE;
    bool applies = false;
    for (size_t r = 0; r < reader->rename_count; r++) {
        const struct rename rename = reader->renames[r];
        if (sheet_find(sheet, rename.theirs) == NONE)
            absent = r;
        else
            applies |= strcasecmp(rename.ours, rename.theirs) != 0;
    }

    if (absent != NONE && applies)
        return FAIL(err, "no column is headed '%s'", reader->renames[absent].theirs);
    if (absent != NONE) {
        report_note("%s has no column '%s', and is read by its own names", sheet->name,
                    reader->renames[absent].theirs);
        return true;
    }

    struct sheet as_saved = *sheet;
    as_saved.headings = duplicate(sheet->headings, sheet->width, sizeof *sheet->headings);
    for (size_t r = 0; r < reader->rename_count; r++)
        rename_heading(sheet, &as_saved, reader->renames[r]);
    free(as_saved.headings);
    return true;
}

/* A row of a measured field that lacks a coordinate or a displacement. */
static bool is_lost(const struct csv_reader *reader, const struct record *row)
{
    for (size_t k = 0; reader->is_field && k < reader->sheet.width; k++) {
        const char *cell = record_cell(row, k);
        if ((!*cell || cell_is_missing(cell)) &&
            text_choose(reader->sheet.headings[k].name, measured_columns) >= 0)
            return true;
    }
    return false;
}

/* The first line at which a column's name changes although its value does not, or 0. */
static size_t find_like_numbered_name(const struct sheet *sheet, size_t column)
{
    struct record rows[2] = {{0}, {0}};
    struct cursor cursor = sheet->rows;
    size_t line = 0;
    for (size_t n = 0; !line && sheet_next_row(&cursor, &rows[n % 2]);) {
        if (!rows[n % 2].filled)
            continue;
        const char *one = record_cell(&rows[0], column), *other = record_cell(&rows[1], column);
        if (cells_have_one_value(one, other) && !cells_are_one_name(one, other))
            line = rows[n % 2].line;
        n++;
    }
    record_free(&rows[0]);
    record_free(&rows[1]);
    return line;
}

/* For each column that may hold labels, the first line that has no number there, or 0. The cracks
 * 1.1 and 1.10 have labels too. */
static size_t *find_gaps(const struct csv_reader *reader)
{
    const struct sheet *sheet = &reader->sheet;
    size_t *gaps = allocate(sheet->width, sizeof *gaps), *columns = NULL, count = 0;
    for (size_t k = 0; k < sheet->width; k++)
        if (text_choose(sheet->headings[k].name, NUMBER_COLUMNS) < 0)
            APPEND(columns, count, k);

    struct record row = {0};
    for (struct cursor cursor = sheet->rows; count && sheet_next_row(&cursor, &row);) {
        if (!row.filled || is_lost(reader, &row))
            continue;
        for (size_t c = 0; c < count; c++)
            if (!gaps[columns[c]] && !cell_is_number(record_cell(&row, columns[c])))
                gaps[columns[c]] = row.line;
    }
    record_free(&row);
    free(columns);

    const size_t crack = sheet_find(sheet, "crack");
    if (crack != NONE && !gaps[crack])
        gaps[crack] = find_like_numbered_name(sheet, crack);
    return gaps;
}

static bool add_column(struct csv_reader *reader, size_t cell, size_t gap_line, struct error *err)
{
    struct heading *heading = &reader->sheet.headings[cell];
    const char *name = lowered(heading->name);
    const bool is_crack = strcmp(name, "crack") == 0;
    if (!*name || *name == '#')
        return true;
    if (gap_line && !is_crack && !list_holds(reader->request->required, name)) {
        if (heading->content == HOLDS_NUMBERS)
            report_note("%s:%zu: column '%s' has no number here, and is left out",
                        reader->sheet.name, gap_line, name);
        return true;
    }
    if (table_column(reader->table, name))
        return FAIL(err, "two columns are named '%s'", name);

    reader->origins[reader->table->column_count] = (struct origin){cell, gap_line && is_crack};
    table_add_column(reader->table, name);
    return true;
}

/* Units are not converted, which is surely wrong where the lengths of one table differ in them. */
static void warn_of_mixed_units(const struct sheet *sheet)
{
    const struct heading *first = NULL;
    for (size_t k = 0; k < sheet->width; k++) {
        const struct heading *heading = &sheet->headings[k];
        if (!*heading->unit || text_choose(heading->name, "x|y|ux|uy") < 0)
            continue;
        if (first && strcasecmp(first->unit, heading->unit) != 0) {
            report_warning("%s: %s is in '%s' but %s in '%s'; units are not converted", sheet->name,
                           first->name, first->unit, heading->name, heading->unit);
            return;
        }
        first = heading;
    }
}

static bool add_columns(struct csv_reader *reader, struct error *err)
{
    const struct sheet *sheet = &reader->sheet;
    reader->is_field = reader->request->skip_lost && sheet_find(sheet, "ux") != NONE &&
                       sheet_find(sheet, "uy") != NONE;
    reader->origins = allocate(sheet->width, sizeof *reader->origins);

    size_t *gaps = find_gaps(reader);
    bool ok = true;
    for (size_t k = 0; ok && k < sheet->width; k++)
        ok = add_column(reader, k, gaps[k], err);
    free(gaps);
    if (!ok)
        return false;

    const double *columns[MAX_COLUMNS];
    if (!table_require(reader->table, reader->request->required, columns, err))
        return FAIL(err, "the header row must name the columns %s", reader->request->required);
    return reader->table->column_count || FAIL(err, "the header row names no column of numbers");
}

/* The number of a crack with this label: a new one wherever the label changes. */
static double number_of_label(struct csv_reader *reader, const char *label)
{
    const bool same = reader->crack_label && cells_are_one_name(label, reader->crack_label);
    free(reader->crack_label);
    reader->crack_label = duplicate_text(label);
    return table_last(reader->table, "crack", -1) + !same;
}

static bool read_row(struct csv_reader *reader, const struct record *row, struct error *err)
{
    double values[MAX_COLUMNS];
    for (size_t c = 0; c < reader->table->column_count; c++) {
        const char *cell = record_cell(row, reader->origins[c].cell);
        if (reader->origins[c].numbers_labels && *cell && *cell != '#' && !cell_is_missing(cell))
            values[c] = number_of_label(reader, cell);
        else if (cell_number(cell, &values[c]))
            decimal_marks_add(&reader->marks, cell, row->line);
        else
            return FAIL(err, "'%.40s' in column %s is not a finite number", cell,
                        reader->table->columns[c].name);
    }

    if (reader->marks.point.sure_line && reader->marks.comma.sure_line)
        return FAIL(err, "the decimal mark is a point on line %zu, but a comma on line %zu",
                    reader->marks.point.sure_line, reader->marks.comma.sure_line);
    table_append(reader->table, values);
    return true;
}

static bool read_rows(struct csv_reader *reader, struct error *err)
{
    const struct sheet *sheet = &reader->sheet;
    struct record row = {0};
    size_t lost = 0;
    bool ok = true;
    for (struct cursor cursor = sheet->rows; ok && sheet_next_row(&cursor, &row);) {
        if (row.filled && is_lost(reader, &row))
            lost++;
        else if (row.filled)
            ok = read_row(reader, &row, err) || FAIL_AT(err, "%s:%zu", sheet->name, row.line);
    }
    record_free(&row);
    if (!ok || !decimal_marks_check(&reader->marks, sheet, err))
        return false;

    if (lost)
        report_warning("%s: skipped %zu of %zu rows, whose point or displacement is missing",
                       sheet->name, lost, lost + reader->table->rows);
    return reader->table->rows ||
           FAIL(err, "%s: found no rows of numbers under a header row", sheet->name);
}

static void note_unused_columns(const struct csv_reader *reader)
{
    const struct csv_request *request = reader->request;
    struct buffer names = {0};
    size_t count = 0;
    for (size_t c = 0; request->used && c < reader->table->column_count; c++) {
        const char *name = reader->table->columns[c].name;
        if (list_holds(request->required, name) || list_holds(request->used, name))
            continue;
        buffer_add_text(&names, count++ ? "', '" : "");
        buffer_add_text(&names, name);
    }

    if (count)
        report_note("%s: the column%s '%.300s' %s not used", reader->sheet.name,
                    count == 1 ? "" : "s", names.bytes, count == 1 ? "is" : "are");
    free(names.bytes);
}

/* The table of the reader's open sheet, or NULL. */
static struct table *read_table(struct csv_reader *reader, struct error *err)
{
    const struct sheet *sheet = &reader->sheet;
    reader->table = table_new("nodes", "", 0);
    bool ok = (apply_renames(reader, err) && add_columns(reader, err)) ||
              FAIL_AT(err, "%s:%zu", sheet->name, sheet->header_line);
    if (ok) {
        warn_of_mixed_units(sheet);
        note_unused_columns(reader);
        ok = read_rows(reader, err);
    }

    free(reader->origins);
    free(reader->crack_label);
    if (!ok)
        table_free(reader->table);
    return ok ? reader->table : NULL;
}

struct table *csv_parse_as(char *text, const char *name, const struct csv_request *request,
                           struct error *err)
{
    struct csv_reader reader = {.request = request,
                                .keys = *request->required ? request->required : "x,y"};
    const struct header_keys keys = {is_key, &reader, 2};
    const bool ok =
        parse_renames(&reader, err) && sheet_open(&reader.sheet, text, name, &keys, err);
    struct table *table = ok ? read_table(&reader, err) : NULL;

    sheet_free(&reader.sheet);
    free(reader.renames);
    return table;
}

struct table *csv_of_sheet(struct sheet *sheet, const struct csv_request *request,
                           struct error *err)
{
    return read_table(&(struct csv_reader){.request = request, .sheet = *sheet}, err);
}

struct table *csv_parse(char *text, const char *name, const char *required, struct error *err)
{
    return csv_parse_as(text, name, &(struct csv_request){.required = required}, err);
}

struct table *csv_read_file(const char *path, const char *required, struct error *err)
{
    const struct csv_request request = {.required = required, .used = "volume,collar,window"};
    char *text = text_read_file(path, DATA_LIMIT, err);
    struct table *table = text ? csv_parse_as(text, path, &request, err) : NULL;
    free(text);
    return table;
}
