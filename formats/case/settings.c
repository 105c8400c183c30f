#include "formats/case/settings.h"

#include "formats/case/statement.h"
#include "formats/csv/decimal_marks.h"
#include "formats/io/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";

/* Labels that are expected to hold numbers. */
static const char counter_names[] = "id|no|no.|nr|nr.|#|n|row|run|case|index|name|label|note";

/* Whether a name has the form word.word. */
static bool is_dotted(const char *name)
{
    const char *dot = name + strspn(name, letters);
    return dot > name && *dot == '.' && dot[1] && !dot[1 + strspn(dot + 1, letters)];
}

static bool check_keyword(const char *dotted, struct error *err)
{
    char word[NAME_SIZE];
    enum keyword keyword;
    snprintf(word, sizeof word, "%.*s", (int)strcspn(dotted, "."), dotted);
    return keyword_parse(word, &keyword, err);
}

/* Whether a name starts as a setting does, with a keyword and a point. */
static bool starts_as_setting(const char *name)
{
    struct error ignored;
    const char *dot = strchr(name, '.');
    return dot && dot[1] && check_keyword(name, &ignored);
}

static bool is_setting(const char *name, const void *context)
{
    (void)context;
    return is_dotted(name) && starts_as_setting(name);
}

/* A mistyped setting must not pass for a label, since every row would then run without it. */
static bool check_heading(const struct sheet *sheet, size_t column, struct error *err)
{
    const struct heading *heading = &sheet->headings[column];
    const char *name = heading->name;
    if (is_dotted(name) && !check_keyword(name, err))
        return FAIL_AT(err, "column '%s'", name);

    if (!is_dotted(name)) {
        if (starts_as_setting(name))
            return FAIL(err, "column '%s' is not keyword.key; put a unit in brackets", name);
        if (*name && heading->content == HOLDS_NUMBERS && text_choose(name, counter_names) < 0)
            report_warning("%s: column '%s' is not keyword.key, so it sets nothing", sheet->name,
                           name);
        return true;
    }

    for (size_t k = 0; k < column; k++)
        if (strcasecmp(sheet->headings[k].name, name) == 0)
            return FAIL(err, "two columns are named '%s'", name);
    if (*heading->unit && strcmp(heading->unit, "-") != 0)
        report_note("%s: %s is taken as it stands, so '%s' must be the case's own unit",
                    sheet->name, name, heading->unit);
    return true;
}

static bool check_header(const struct sheet *sheet, struct error *err)
{
    bool has_setting = false;
    for (size_t k = 0; k < sheet->width; k++)
        has_setting |= is_dotted(sheet->headings[k].name);
    if (!has_setting)
        return FAIL(err, "needs a header row of settings, such as material.nu");

    for (size_t k = 0; k < sheet->width; k++)
        if (!check_heading(sheet, k, err))
            return false;
    return true;
}

/* A row of empty cells is the case as it is. Several at the end are a spreadsheet's padding. */
static size_t count_rows(const struct sheet *sheet)
{
    struct record row = {0};
    size_t count = 0, empty_at_end = 0;
    for (struct cursor cursor = sheet->rows; sheet_next_row(&cursor, &row); count++)
        empty_at_end = row.filled ? 0 : empty_at_end + 1;
    record_free(&row);

    if (empty_at_end < 2)
        return count;
    report_note("%s: the %zu empty rows at its end are not run", sheet->name, empty_at_end);
    return count - empty_at_end;
}

/* Adds text with `from` changed to `to`, and with spaces for control characters. */
static void add_changed(struct buffer *list, const char *text, char from, char to)
{
    for (; *text; text++)
        buffer_add(list, *text == from ? &to : iscntrl((unsigned char)*text) ? " " : text, 1);
}

static void add_row(const struct sheet *sheet, const struct record *row, size_t number,
                    struct decimal_marks *marks, struct buffer *list)
{
    for (size_t k = 0; k < sheet->width; k++) {
        const char *name = sheet->headings[k].name, *cell = record_cell(row, k);
        const bool is_number = is_dotted(name) && cell_is_number(cell);
        if (!*name)
            continue;
        if (is_number)
            decimal_marks_add(marks, cell, row->line);

        char start[NAME_SIZE];
        snprintf(start, sizeof start, "%zu %s", number, is_dotted(name) ? "" : "#");
        buffer_add_text(list, start);
        add_changed(list, name, '=', ' ');
        buffer_add_text(list, "=");
        add_changed(list, cell, ',', is_number ? '.' : ',');
        buffer_add_text(list, "\n");
    }
}

static bool add_rows(const struct sheet *sheet, struct buffer *list, struct error *err)
{
    const size_t count = count_rows(sheet);
    if (count == 0)
        return FAIL(err, "%s: found no rows of values under the header row", sheet->name);
    if (!memory_admit(2.0 * NAME_SIZE * (double)count * (double)sheet->width, "its list",
                      "is it the right file?", err))
        return FAIL_AT(err, "%s", sheet->name);

    struct decimal_marks marks = {0};
    struct cursor cursor = sheet->rows;
    struct record row = {0};
    for (size_t number = 1; number <= count && sheet_next_row(&cursor, &row); number++)
        add_row(sheet, &row, number, &marks, list);
    record_free(&row);
    return decimal_marks_check(&marks, sheet, err);
}

bool settings_parse(char *text, const char *name, struct buffer *list, struct error *err)
{
    static const struct header_keys keys = {is_setting, NULL, 1};
    struct sheet sheet;
    const bool ok =
        sheet_open(&sheet, text, name, &keys, err) &&
        (check_header(&sheet, err) || FAIL_AT(err, "%s:%zu", name, sheet.header_line)) &&
        add_rows(&sheet, list, err);
    sheet_free(&sheet);
    return ok;
}
