#include "formats/csv/sheet.h"

#include "formats/io/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

/* How many rows are searched for the header, and how many below it decide on the delimiter. */
enum { SEARCHED_ROWS = 2000, SAMPLED_ROWS = 100 };

/* Of two that explain a table equally well the earlier wins: it is the rarer one inside cells. */
static const char delimiters[] = {';', '\t', '|', ',', ' ', NO_DELIMITER};

static const char unit_words[] =
    "m|mm|cm|km|um|nm|\xC2\xB5m|\xCE\xBCm|micron|microns|meter|meters|metre|metres|in|inch|inches|"
    "ft|px|pixel|pixels|s|ms|us|sec|N|kN|MN|lbf|kip|J|kJ|g|kg|t|Pa|kPa|MPa|GPa|psi|ksi|deg|rad";

static const char note_names[] = "note|notes|comment|comments|remark|remarks|label|description";

/* Copies text without the blanks round it, and with spaces for control characters. */
static void copy_name(char name[NAME_SIZE], const char *text, size_t length)
{
    char copy[NAME_SIZE];
    snprintf(copy, sizeof copy, "%.*s", (int)least(length, NAME_SIZE), text);
    for (char *c = copy; *c; c++)
        if (iscntrl((unsigned char)*c))
            *c = ' ';
    snprintf(name, NAME_SIZE, "%s", text_trim(copy));
}

static void copy_unit(char unit[NAME_SIZE], const char *text)
{
    text += strspn(text, "([, ");
    copy_name(unit, text, strcspn(text, ")]"));
}

struct heading heading_of(const char *cell)
{
    struct heading heading = {0};
    const size_t length = strcspn(cell, "([,");
    copy_name(heading.text, cell, strlen(cell));
    copy_name(heading.name, cell, length);
    copy_unit(heading.unit, cell + length);
    return heading;
}

/* Drops a lead-in such as "header:" from the front of a row. `keep_place` is for delimiters that
 * would not stand after a mere lead-in: there, "name:" heads a column. */
static void drop_lead_in(struct record *row, bool keep_place)
{
    char *colon = row->filled ? strchr(row->cells[0], ':') : NULL;
    if (colon && colon[1] == ' ') {
        row->cells[0] = text_trim(colon + 1);
    } else if (colon && !colon[1] && !keep_place) {
        row->count--;
        row->filled--;
        memmove(row->cells, row->cells + 1, row->count * sizeof *row->cells);
    }
}

static bool next_as_header(struct cursor *cursor, struct record *row)
{
    if (!record_next(cursor, row))
        return false;
    drop_lead_in(row, cursor->delimiter != ' ');
    return true;
}

static bool is_key(const struct header_keys *keys, const char *cell)
{
    return keys->is_key(heading_of(cell).name, keys->context);
}

static size_t count_keys(const struct record *row, const struct header_keys *keys)
{
    size_t count = 0;
    for (size_t k = 0; k < row->filled; k++)
        count += is_key(keys, row->cells[k]);
    return count;
}

static bool is_value(const char *cell)
{
    return cell_is_number(cell) || cell_is_missing(cell);
}

static size_t count_values(const struct record *row)
{
    size_t count = 0;
    for (size_t k = 0; k < row->filled; k++)
        count += is_value(row->cells[k]);
    return count;
}

/* Anything in brackets, or what starts with a unit's word, as m^2 and N/mm do. */
static bool is_unit(const char *cell)
{
    char word[NAME_SIZE];
    copy_name(word, cell, strcspn(cell, "^/*23 \xB2\xB3"));
    if (text_ends_with(word, "\xC2")) /* the first byte of a superscript */
        word[strlen(word) - 1] = '\0';
    return *cell == '[' || *cell == '(' || text_choose(word, unit_words) >= 0;
}

/* A row of units has a unit, or a dash or nothing, under every key; and no value anywhere. Dashes
 * beside a label are no units, but values that are missing. */
static bool is_units_row(const struct record *row, const struct record *header,
                         const struct header_keys *keys)
{
    const bool keyed = count_keys(header, keys) >= keys->needed;
    size_t units = 0, dashes = 0, words = 0;
    for (size_t k = 0; k < row->filled; k++) {
        const char *cell = row->cells[k];
        const bool matters = !keyed || is_key(keys, record_cell(header, k));
        const bool is_word = cell[strspn(cell, "-")] && !is_unit(cell);
        if (matters && is_word)
            return false;
        units += matters && is_unit(cell);
        dashes += *cell == '-';
        words += is_word;
    }
    return (units > 0 || (dashes > 0 && words == 0)) && count_values(row) == 0;
}

/* One way to read the text: a delimiter, and the header that it leads to. */
struct sheet_reading {
    struct cursor header; /* `at` is NULL if there is none */
    size_t keys;          /* in the header; 0 if it has too few */
    size_t values;        /* that it explains in the first rows */
};

/* The last row with enough keys before the values below it. A title may name the keys too, but
 * comes earlier. A comment or a row that holds values serves only where there is nothing better. */
static struct cursor find_keyed_header(struct cursor cursor, const struct header_keys *keys)
{
    enum standing { ABSENT, WITH_VALUES, COMMENTED, PLAIN } best = ABSENT;
    struct cursor header = {0}, start = cursor;
    struct record row = {0};

    for (size_t n = 0; n < SEARCHED_ROWS && next_as_header(&cursor, &row); n++, start = cursor) {
        const size_t values = count_values(&row);
        if (count_keys(&row, keys) >= keys->needed) {
            const enum standing standing = values           ? WITH_VALUES
                                           : row.is_comment ? COMMENTED
                                                            : PLAIN;
            if (standing >= best && !(best == WITH_VALUES && values)) {
                header = start;
                best = standing;
            }
        } else if (!row.is_comment && values > 0 && (best == PLAIN || (best && values > 1))) {
            break;
        }
    }
    record_free(&row);
    return header;
}

/* The last row of words, other than units, before the first row of values that fits under it. */
static struct cursor find_plain_header(struct cursor cursor, const struct header_keys *keys)
{
    struct cursor header = {0}, start = cursor;
    struct record row = {0};
    size_t width = 0;
    bool commented = true;

    for (size_t n = 0; n < SEARCHED_ROWS && next_as_header(&cursor, &row); n++, start = cursor) {
        const size_t values = count_values(&row);
        if (!row.is_comment && values > 0 && (row.filled <= width || values == row.filled))
            break;

        const bool is_units =
            !commented && row.filled == width && is_units_row(&row, &(struct record){0}, keys);
        if (row.filled && !is_units && (commented || !row.is_comment)) {
            header = start;
            width = row.filled;
            commented = row.is_comment;
        }
    }
    record_free(&row);
    return header;
}

static struct sheet_reading try_delimiter(const char *text, char delimiter,
                                          const struct header_keys *keys)
{
    const struct cursor top = {.at = text, .line = 1, .delimiter = delimiter};
    struct sheet_reading reading = {.header = find_keyed_header(top, keys)};
    const bool keyed = reading.header.at != NULL;
    if (!keyed)
        reading.header = find_plain_header(top, keys);

    struct cursor cursor = reading.header;
    struct record header = {0}, row = {0};
    if (cursor.at && next_as_header(&cursor, &header) &&
        (header.count > 1 || delimiter == NO_DELIMITER)) {
        reading.keys = keyed ? count_keys(&header, keys) : 0;
        for (size_t n = 0; n < SAMPLED_ROWS && sheet_next_row(&cursor, &row); n++)
            for (size_t k = 0; row.filled <= header.count && k < row.filled; k++)
                reading.values +=
                    is_value(row.cells[k]) && (!keyed || is_key(keys, header.cells[k]));
    } else {
        reading = (struct sheet_reading){0};
    }
    record_free(&header);
    record_free(&row);
    return reading;
}

static struct sheet_reading best_reading(const char *text, const struct header_keys *keys)
{
    struct sheet_reading best = {0};
    for (size_t d = 0; d < sizeof delimiters; d++) {
        const struct sheet_reading next = try_delimiter(text, delimiters[d], keys);
        const bool whole_lines = delimiters[d] == NO_DELIMITER; /* never beats a real delimiter */
        const bool explains_more = next.keys == best.keys && next.values > best.values &&
                                   !(whole_lines && (best.keys || best.values));
        if (!best.header.at || next.keys > best.keys || explains_more)
            best = next;
    }
    return best;
}

/* A row of nothing but numbers above the header would be lost. */
static bool check_titles(const struct sheet *sheet, const char *text, struct cursor header,
                         struct error *err)
{
    struct cursor cursor = {.at = text, .line = 1, .delimiter = ','};
    struct record row = {0};
    bool ok = true;
    if (header.at)
        cursor.delimiter = header.delimiter;

    while (ok && cursor.at != header.at && record_next(&cursor, &row)) {
        const bool as_wide = !header.at || row.filled >= sheet->width;
        if (!row.is_comment && row.filled > 1 && as_wide && count_values(&row) == row.filled)
            ok =
                FAIL(err, "%s:%zu: numbers come before any header row; name the columns, as in x,y",
                     sheet->name, row.line);
    }
    record_free(&row);
    return ok;
}

static void read_header(struct sheet *sheet, struct cursor cursor, const struct header_keys *keys)
{
    struct record header = {0}, row = {0};
    next_as_header(&cursor, &header);
    sheet->header_line = header.line;
    sheet->width = least(header.filled, MAX_COLUMNS + 1);
    sheet->padded_width = header.count;
    sheet->headings = allocate(sheet->width, sizeof *sheet->headings);
    for (size_t k = 0; k < sheet->width; k++)
        sheet->headings[k] = heading_of(header.cells[k]);

    sheet->rows = cursor;
    if (sheet_next_row(&cursor, &row) && is_units_row(&row, &header, keys)) {
        sheet->rows = cursor;
        for (size_t k = 0; row.filled >= sheet->width && k < sheet->width; k++)
            copy_unit(sheet->headings[k].unit, row.cells[k]);
    }
    record_free(&header);
    record_free(&row);
}

/* Beyond the header's last name, a row may hold notes under empty headings, and nothing else. */
static bool check_not_too_long(const struct sheet *sheet, const struct record *row,
                               struct error *err)
{
    bool fits = row->filled <= sheet->padded_width;
    for (size_t k = sheet->width; fits && k < row->filled; k++)
        fits = !cell_is_number(row->cells[k]);
    return fits || FAIL(err, "%zu cells under a header of %zu%s", row->filled, sheet->width,
                        sheet->rows.delimiter == ','
                            ? "; with decimal commas, separate the cells by semicolons"
                            : "");
}

/* Nothing tells which cell a short row lacks, so it may lack only notes at its end. */
static bool check_not_too_short(const struct sheet *sheet, size_t count,
                                const struct header_keys *keys, struct error *err)
{
    for (size_t k = count; k < sheet->width; k++) {
        const struct heading *heading = &sheet->headings[k];
        const bool holds_notes =
            heading->content == HOLDS_WORDS || text_choose(heading->name, note_names) >= 0;
        if (!holds_notes || keys->is_key(heading->name, keys->context))
            return FAIL(err,
                        "%zu cell%s under a header of %zu (line %zu); give every column a cell, "
                        "and take out of the header what names none",
                        count, count == 1 ? "" : "s", sheet->width, sheet->header_line);
    }
    return true;
}

static void survey_row(struct sheet *sheet, const struct record *row)
{
    for (size_t k = 0; k < least(row->filled, sheet->width); k++) {
        struct heading *heading = &sheet->headings[k];
        if (heading->content != HOLDS_NUMBERS && *row->cells[k])
            heading->content = cell_is_number(row->cells[k]) ? HOLDS_NUMBERS : HOLDS_WORDS;
    }
}

static bool check_row(const struct sheet *sheet, const struct record *row, struct error *err)
{
    if (row->runaway)
        return FAIL(err, "a quote opens here and closes some rows further down; remove it, or "
                         "close it in its own cell");
    if (text_choose(row->cells[0], "total|totals|total:|subtotal|grand total|sum|sum:") >= 0)
        return FAIL(err, "a row of totals would be read as one more row of data; remove it");
    return check_not_too_long(sheet, row, err);
}

/* In a first column of labels, "#2" or "#2 taxi" is a label too. But where another row starts with
 * a digit, it is such a row that has been made a comment. */
static void admit_numbered_labels(struct sheet *sheet, const struct header_keys *keys)
{
    bool are_labels = sheet->width > 1 && !keys->is_key(sheet->headings[0].name, keys->context);
    struct record row = {0};
    for (struct cursor cursor = sheet->rows; are_labels && sheet_next_row(&cursor, &row);)
        are_labels = !isdigit((unsigned char)*row.cells[0]) && !cell_is_number(row.cells[0]);
    record_free(&row);
    sheet->rows.label_width = are_labels ? sheet->width : 0;
}

/* Unless the first column is a key, the sign may have been meant as part of a label. */
static void tell_of_commented_rows(const struct sheet *sheet, const struct header_keys *keys)
{
    struct record row = {0};
    size_t count = 0, first_line = 0;
    for (struct cursor cursor = sheet->rows; record_next(&cursor, &row);)
        if (row.is_comment && record_is_like_data(&row, sheet->width) && count++ == 0)
            first_line = row.line;
    record_free(&row);

    const bool is_clear = keys->is_key(sheet->headings[0].name, keys->context);
    if (count)
        report(is_clear ? SEVERITY_NOTE : SEVERITY_WARNING,
               "%s:%zu: rows that start with # are comments, so %zu %s left out%s", sheet->name,
               first_line, count, count == 1 ? "is" : "are",
               is_clear ? "" : "; put a label that starts with # in quotes");
}

static bool check_rows(struct sheet *sheet, const struct header_keys *keys, struct error *err)
{
    struct record row = {0};
    size_t fewest = sheet->width, shortest_line = 0;
    bool ok = true;

    for (struct cursor cursor = sheet->rows; ok && sheet_next_row(&cursor, &row);) {
        ok = check_row(sheet, &row, err);
        survey_row(sheet, &row);
        if (row.filled && row.count < fewest) {
            fewest = row.count;
            shortest_line = row.line;
        }
    }

    const size_t line = ok ? shortest_line : row.line;
    record_free(&row);
    return (ok && check_not_too_short(sheet, fewest, keys, err)) ||
           FAIL_AT(err, "%s:%zu", sheet->name, line);
}

bool sheet_open(struct sheet *sheet, char *text, const char *name, const struct header_keys *keys,
                struct error *err)
{
    *sheet = (struct sheet){.name = name};
    const struct sheet_reading reading = best_reading(text_simplify(text), keys);
    if (reading.header.at)
        read_header(sheet, reading.header, keys);

    if (!check_titles(sheet, text, reading.header, err))
        return false;
    if (!reading.header.at)
        return FAIL(err, "%s: found no rows of numbers under a header row", name);
    if (sheet->width > MAX_COLUMNS)
        return FAIL(err, "%s:%zu: more than %d columns", name, sheet->header_line, MAX_COLUMNS);

    admit_numbered_labels(sheet, keys);
    tell_of_commented_rows(sheet, keys);
    return check_rows(sheet, keys, err);
}

bool sheet_open_file(struct sheet *sheet, const char *path, const struct header_keys *keys,
                     struct error *err)
{
    *sheet = (struct sheet){0};
    char *text = text_read_file(path, DATA_LIMIT, err);
    const bool ok = text && sheet_open(sheet, text, path, keys, err);
    sheet->own_text = text;
    return ok;
}

void sheet_free(struct sheet *sheet)
{
    free(sheet->own_text);
    free(sheet->headings);
    *sheet = (struct sheet){0};
}

size_t sheet_find(const struct sheet *sheet, const char *name)
{
    size_t found = NONE;
    for (size_t k = 0; k < sheet->width; k++) {
        if (strcmp(sheet->headings[k].name, name) == 0)
            return k;
        if (found == NONE && strcasecmp(sheet->headings[k].name, name) == 0)
            found = k;
    }
    return found;
}

bool sheet_next_row(struct cursor *cursor, struct record *row)
{
    while (record_next(cursor, row))
        if (row->count && !row->is_comment)
            return true;
    return false;
}
