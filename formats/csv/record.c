/* Quoting follows RFC 4180, and forgives what people type: a quote opens a cell only at its start,
 * and only if another one closes the cell. Any other quote, such as an inch sign, is a letter. */
#include "formats/csv/record.h"

#include "formats/io/number.h"
#include "formats/io/text.h"
#include "lib/base/memory.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

bool cell_number(const char *cell, double *value)
{
    const char *comma = strchr(cell, ',');
    return comma ? comma[1] && number_parse_comma(cell, value) : number_parse(cell, value);
}

bool cell_is_number(const char *cell)
{
    double value;
    return cell_number(cell, &value);
}

bool cells_have_one_value(const char *one, const char *other)
{
    double values[2];
    return cell_number(one, &values[0]) && cell_number(other, &values[1]) && values[0] == values[1];
}

bool cells_are_one_name(const char *one, const char *other)
{
    double value;
    const bool is_whole = cell_number(one, &value) && value == floor(value);
    return strcmp(one, other) == 0 || (is_whole && cells_have_one_value(one, other));
}

bool cell_is_missing(const char *cell)
{
    return strpbrk(cell, "nN#") && /* most cells are numbers, which have none of these */
           text_choose(cell, "nan|-nan|+nan|nan(ind)|-nan(ind)|1.#qnan|-1.#ind|na|n/a|#n/a|#nv|"
                             "null|none") >= 0;
}

/* A spreadsheet's #REF!, #N/A or ### is a bad cell, not a comment. */
static bool is_error_value(const char *text)
{
    const size_t length = strcspn(text, ",;|\t \n");
    if (length < 3 || strspn(text, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0_!?") != length)
        return false;

    const char *rest = text + length;
    const bool alone = rest[strspn(rest, " \t")] == '\n' || !rest[strspn(rest, " \t")];
    const bool is_marked =
        strchr("!?", rest[-1]) || memchr(text, '/', length) || strncmp(text, "#NV", length) == 0;
    if (alone || *rest == ' ')
        return is_marked && (alone || strchr("+-.0123456789#", rest[strspn(rest, " ")]));
    return is_marked || strspn(text, "#") == length ||
           strcspn(rest, "0123456789#") < strcspn(rest, "\n");
}

/* The length of the comment sign that a line starts with, or 0. */
static size_t comment_sign(const char *line)
{
    if (*line == '#')
        return is_error_value(line) ? 0 : strspn(line, "#");
    return line[0] == '%' && line[1] == ' ';
}

static bool ends_cell(char c, char delimiter)
{
    return !c || c == '\n' || c == delimiter || (delimiter == ' ' && c == '\t');
}

static const char *after_blanks(const char *at, char delimiter)
{
    return at + strspn(at, delimiter == '\t' ? " " : " \t");
}

/* The quote that closes the cell which starts at `at`; NULL if the cell is not quoted. */
static const char *closing_quote(const char *at, char delimiter)
{
    if (*at != '"')
        return NULL;
    const char *quote = strchr(at + 1, '"');
    while (quote && quote[1] == '"')
        quote = strchr(quote + 2, '"');
    if (!quote)
        return NULL;

    const char *next = delimiter == ' ' ? quote + 1 : after_blanks(quote + 1, delimiter);
    return ends_cell(*next, delimiter) ? quote : NULL;
}

/* Two stray quotes, such as ditto marks, would swallow the rows between them. */
static bool holds_rows(const char *from, const char *to, char delimiter)
{
    if (!memchr(from, '\n', (size_t)(to - from)))
        return false;

    size_t numbers = 0;
    for (const char *end = from; from < to; from = ++end) {
        while (end < to && !ends_cell(*end, delimiter))
            end++;
        struct buffer piece = {0};
        buffer_add(&piece, from, (size_t)(end - from));
        numbers += cell_is_number(text_trim(piece.bytes));
        free(piece.bytes);
    }
    return numbers > 1;
}

static void add_quoted(struct cursor *cursor, const char *closing, struct record *record)
{
    record->runaway |= holds_rows(cursor->at + 1, closing, cursor->delimiter);
    for (const char *c = cursor->at + 1; c < closing; c += *c == '"' ? 2 : 1) {
        buffer_add(&record->text, *c == '\n' ? " " : c, 1);
        cursor->line += *c == '\n';
    }
    cursor->at = after_blanks(closing + 1, cursor->delimiter);
}

/* Between spaces, a bracket belongs to the word before it, as in x [m]. */
static const char *after_bracket(const char *at)
{
    const char *opening = after_blanks(at, ' ');
    if (*opening != '[' && *opening != '(')
        return at;
    const char *closing = opening + 1 + strcspn(opening + 1, "[(])\n");
    return *closing == ']' || *closing == ')' ? closing + 1 : at;
}

static void add_bare(struct cursor *cursor, struct record *record)
{
    const char *end = cursor->at;
    while (!ends_cell(*end, cursor->delimiter))
        end++;
    if (cursor->delimiter == ' ')
        end = after_bracket(end);

    buffer_add(&record->text, cursor->at, (size_t)(end - cursor->at));
    cursor->at = after_blanks(end, cursor->delimiter);
}

/* Adds each cell of the line to the record's text, with a zero byte after it. */
static void add_cells(struct cursor *cursor, struct record *record)
{
    for (bool more = true; more; record->count++) {
        cursor->at = after_blanks(cursor->at, cursor->delimiter);
        const char *closing = closing_quote(cursor->at, cursor->delimiter);
        if (closing && record->is_comment && closing > cursor->at + strcspn(cursor->at, "\n"))
            closing = NULL;
        if (closing)
            add_quoted(cursor, closing, record);
        else
            add_bare(cursor, record);
        buffer_add(&record->text, "", 1);

        more = *cursor->at && *cursor->at != '\n';
        cursor->at += more && cursor->delimiter != ' ';
    }
}

static void point_to_cells(struct record *record)
{
    record->cells = reallocate(record->cells, record->count + 1, sizeof *record->cells);
    char *next = record->text.bytes;
    for (size_t k = 0; k < record->count; k++) {
        char *cell = next;
        next += strlen(cell) + 1;
        record->cells[k] = text_trim(cell);
        if (*record->cells[k])
            record->filled = k + 1;
    }
}

/* Reads the row at the cursor, less the `sign` bytes that make it a comment. */
static void read_row(struct cursor *cursor, size_t sign, struct record *record)
{
    *record = (struct record){
        .line = cursor->line, .is_comment = sign > 0, .cells = record->cells, .text = record->text};
    record->text.length = 0;

    cursor->at = after_blanks(cursor->at + sign, cursor->delimiter);
    if (*cursor->at && *cursor->at != '\n')
        add_cells(cursor, record);
    point_to_cells(record);

    cursor->at += *cursor->at == '\n';
    cursor->line++;
}

static bool has_number_from(const struct record *record, size_t first)
{
    for (size_t k = first; k < record->count; k++)
        if (cell_is_number(record->cells[k]))
            return true;
    return false;
}

static bool fits_width(const struct record *record, size_t width)
{
    return record->count >= width && record->filled <= width;
}

bool record_is_like_data(const struct record *record, size_t width)
{
    return fits_width(record, width) && has_number_from(record, width > 1);
}

/* Any sentence has cells between spaces, but few have between other delimiters. */
static bool is_labelled_row(const struct cursor *start, const struct record *comment)
{
    if (!start->label_width || start->at[0] != '#' || !isdigit((unsigned char)start->at[1]))
        return false;
    return start->delimiter == ' '
               ? record_is_like_data(comment, start->label_width)
               : fits_width(comment, start->label_width) || has_number_from(comment, 1);
}

bool record_next(struct cursor *cursor, struct record *record)
{
    if (!*cursor->at)
        return false;
    cursor->at = after_blanks(cursor->at, cursor->delimiter);
    const struct cursor start = *cursor;
    read_row(cursor, comment_sign(start.at), record);

    if (is_labelled_row(&start, record)) {
        *cursor = start;
        read_row(cursor, 0, record);
    }
    return true;
}

void record_free(struct record *record)
{
    free(record->cells);
    free(record->text.bytes);
    *record = (struct record){0};
}

const char *record_cell(const struct record *record, size_t index)
{
    return index < record->count ? record->cells[index] : "";
}
