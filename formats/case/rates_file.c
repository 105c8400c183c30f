/* A table of rates tells the load ratio R in a column of its own, or in its headings:
 *
 *     dK,rate,R      dK,rate (R=0),rate (R=0.5)      da/dN,dK R=0,dK R=0.5      dK,R=0,R=0.5
 *
 * A column with no R in its heading serves all curves. */
#include "formats/case/fatigue_files.h"

#include "formats/csv/decimal_marks.h"
#include "formats/io/text.h"
#include "lib/base/memory.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum rate_role { ROLE_RANGE, ROLE_RATE, ROLE_RATIO, ROLE_NONE };

/* Without spaces and underscores. The Greek letters are two kinds of delta. */
static const char *const HEADINGS[ROLE_NONE] = {
    [ROLE_RANGE] = "dK|deltaK|delta-K|\xCE\x94K|\xE2\x88\x86K",
    [ROLE_RATE] = "rate|da/dN|dadN|growthrate",
    [ROLE_RATIO] = "R|ratio|Rratio|R-ratio|loadratio|stressratio",
};

struct rate_column {
    enum rate_role role;
    bool is_tagged, is_bare; /* its heading has an R; and nothing else */
    double ratio;
};

/* The columns of one curve, or with a column R of all. That is NONE if absent. */
struct curve_columns {
    size_t of_role[ROLE_NONE];
    double ratio;
};

/* Where a heading says "R=0.5" or "R0.5"; else its end. */
static const char *find_tag(const char *heading, double *ratio)
{
    const char *at = heading;
    for (; *at; at++) {
        if (toupper((unsigned char)*at) != 'R' || (at > heading && isalpha((unsigned char)at[-1])))
            continue;
        const char *digits = at + 1 + strspn(at + 1, " =_");
        char number[NAME_SIZE];
        snprintf(number, sizeof number, "%.*s", (int)strspn(digits, "+-.,0123456789"), digits);
        if (text_ends_with(number, ","))
            number[strlen(number) - 1] = '\0';
        if (*number && cell_number(number, ratio))
            break;
    }
    return at;
}

static struct rate_column column_of(const char *heading)
{
    struct rate_column column = {.role = ROLE_NONE};
    const char *tag = find_tag(heading, &column.ratio);
    char word[NAME_SIZE] = {0};
    for (size_t length = 0; heading != tag && !strchr("([,@", *heading); heading++)
        if (!strchr(" _", *heading) && length + 1 < sizeof word)
            word[length++] = *heading;
    if (*tag && text_ends_with(word, "at"))
        word[strlen(word) - strlen("at")] = '\0';

    for (enum rate_role role = 0; role < ROLE_NONE; role++)
        if (text_choose(word, HEADINGS[role]) >= 0)
            column.role = role;
    column.is_tagged = *tag != '\0';
    column.is_bare = column.is_tagged && !*word;
    return column;
}

static bool is_heading(const char *name, const void *context)
{
    (void)context;
    const struct rate_column column = column_of(name);
    return column.role != ROLE_NONE || column.is_bare;
}

/* A heading that is only an R is over whichever of dK and the rate has no other column. The caller
 * frees the array. */
static struct rate_column *find_columns(const struct sheet *sheet)
{
    struct rate_column *columns = allocate(sheet->width, sizeof *columns);
    enum rate_role missing = ROLE_RANGE;
    for (size_t k = 0; k < sheet->width; k++) {
        columns[k] = column_of(sheet->headings[k].text);
        missing = columns[k].role == ROLE_RANGE ? ROLE_RATE : missing;
    }

    for (size_t k = 0; k < sheet->width; k++) {
        if (columns[k].is_bare)
            columns[k].role = missing;
        if (columns[k].role == ROLE_NONE && sheet->headings[k].content == HOLDS_NUMBERS)
            report_note("%s: the column '%s' is not used", sheet->name, sheet->headings[k].text);
    }
    return columns;
}

/* The columns that have this R in their headings, or none. */
static bool find_curve(const struct sheet *sheet, const struct rate_column *columns, double ratio,
                       struct curve_columns *curve, struct error *err)
{
    *curve = (struct curve_columns){{NONE, NONE, NONE}, ratio};
    for (size_t k = 0; k < sheet->width; k++) {
        if (columns[k].role == ROLE_NONE || (columns[k].is_tagged && columns[k].ratio != ratio))
            continue;
        size_t *own = &curve->of_role[columns[k].role];
        if (*own != NONE)
            return FAIL(err,
                        "nothing tells the columns '%s' and '%s' apart; give each its load "
                        "ratio, as in 'rate (R=0.1)'",
                        sheet->headings[*own].text, sheet->headings[k].text);
        *own = k;
    }
    return (curve->of_role[ROLE_RANGE] != NONE && curve->of_role[ROLE_RATE] != NONE) ||
           FAIL(err, "the header row must name the columns dK and rate or da/dN, for each R");
}

/* Owns its array. */
struct table_layout {
    size_t count;
    struct curve_columns *curves;
    bool has_ratios;
};

static bool has_curve(const struct table_layout *layout, double ratio)
{
    for (size_t c = 0; c < layout->count; c++)
        if (layout->curves[c].ratio == ratio)
            return true;
    return false;
}

static bool find_layout(const struct sheet *sheet, const struct rate_column *columns,
                        struct table_layout *layout, struct error *err)
{
    struct curve_columns curve;
    for (const struct rate_column *c = columns; c != columns + sheet->width; c++) {
        if (c->role == ROLE_NONE || !c->is_tagged || has_curve(layout, c->ratio))
            continue;
        if (!find_curve(sheet, columns, c->ratio, &curve, err))
            return false;
        if (curve.of_role[ROLE_RATIO] != NONE)
            return FAIL(err, "give R in a column or in the headings, not both");
        APPEND(layout->curves, layout->count, curve);
        layout->has_ratios = true;
    }
    if (layout->count)
        return true;

    if (!find_curve(sheet, columns, 0, &curve, err))
        return false;
    APPEND(layout->curves, layout->count, curve);
    layout->has_ratios = curve.of_role[ROLE_RATIO] != NONE;
    return true;
}

static bool is_blank(const char *cell)
{
    return !*cell || cell_is_missing(cell);
}

/* Curves side by side may differ in length, and then leave cells blank. */
static bool add_point(const struct sheet *sheet, const struct table_layout *layout, size_t index,
                      const struct record *row, struct decimal_marks *marks,
                      struct statement *statement, struct error *err)
{
    const struct curve_columns *curve = &layout->curves[index];
    if (layout->count > 1 && (is_blank(record_cell(row, curve->of_role[ROLE_RANGE])) ||
                              is_blank(record_cell(row, curve->of_role[ROLE_RATE]))))
        return true;

    for (enum rate_role role = 0; role < (layout->has_ratios ? ROLE_NONE : ROLE_RATIO); role++) {
        const size_t k = curve->of_role[role];
        double value = curve->ratio;
        if (k != NONE && !cell_number(record_cell(row, k), &value))
            return FAIL(err, "'%.40s' in column %s is not a finite number", record_cell(row, k),
                        sheet->headings[k].text);
        if (role != ROLE_RATIO && !(value > 0))
            return FAIL(err, "dK and rate must be positive; threshold= says where growth ends");
        if (k != NONE)
            decimal_marks_add(marks, record_cell(row, k), row->line);
        APPEND(statement->numbers, statement->count, value);
    }
    return true;
}

static bool read_points(const struct sheet *sheet, const struct table_layout *layout,
                        struct statement *statement, struct error *err)
{
    struct decimal_marks marks = {0};
    struct record row = {0};
    bool ok = true;
    for (struct cursor cursor = sheet->rows; ok && sheet_next_row(&cursor, &row);)
        for (size_t c = 0; ok && row.filled && c < layout->count; c++)
            ok = add_point(sheet, layout, c, &row, &marks, statement, err) ||
                 FAIL_AT(err, "%s:%zu", sheet->name, row.line);
    record_free(&row);

    return ok && decimal_marks_check(&marks, sheet, err) &&
           (statement->count ||
            FAIL(err, "%s: found no rows of numbers under a header row", sheet->name));
}

static bool read_rates(const struct sheet *sheet, struct statement *statement, struct error *err)
{
    struct rate_column *columns = find_columns(sheet);
    struct table_layout layout = {0};
    bool ok = (find_layout(sheet, columns, &layout, err) ||
               FAIL_AT(err, "%s:%zu", sheet->name, sheet->header_line)) &&
              read_points(sheet, &layout, statement, err);
    if (ok && (layout.has_ratios || statement_has(statement, "ratios")))
        ok = statement_set(statement, "ratios", layout.has_ratios ? "yes" : "no", err);

    free(layout.curves);
    free(columns);
    return ok;
}

bool rates_file_read(const char *path, struct statement *statement, struct error *err)
{
    static const struct header_keys keys = {is_heading, NULL, 2};
    struct sheet sheet;
    const bool ok = sheet_open_file(&sheet, path, &keys, err) && read_rates(&sheet, statement, err);
    sheet_free(&sheet);
    return ok;
}
