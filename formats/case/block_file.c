#include "formats/case/fatigue_files.h"

#include "formats/csv/csv.h"
#include "formats/io/text.h"
#include "lib/fatigue/fatigue.h"

#include <stdio.h>

/* Each step of a life goes through all rows many times, and each stream carries them. */
enum { MOST_ROWS_KEPT = 20000 };

enum block_column { MAXIMUM, MINIMUM, RANGE, AMPLITUDE, MEAN, FROM, TO, COUNT, BLOCK_COLUMN_COUNT };

static const struct {
    const char *name, *headings; /* the likeliest heading first */
} COLUMNS[BLOCK_COLUMN_COUNT] = {
    [MAXIMUM] = {"maximum", "maximum|max|peak"},
    [MINIMUM] = {"minimum", "minimum|min|valley"},
    [RANGE] = {"range", "range"},
    [AMPLITUDE] = {"amplitude", "amplitude"},
    [MEAN] = {"mean", "mean"},
    [FROM] = {"from", "from"},
    [TO] = {"to", "to"},
    [COUNT] = {"count", "count|counts|cycles|occurrences|repeats|n"},
};

/* The pairs of columns that tell a cycle. The first that a header has is its meaning. */
static const struct block_layout {
    enum block_column first, second;
} LAYOUTS[] = {{MAXIMUM, MINIMUM}, {FROM, TO}, {RANGE, MEAN}, {AMPLITUDE, MEAN}};

static bool is_heading(const char *name, const void *context)
{
    (void)context;
    for (size_t c = 0; c < BLOCK_COLUMN_COUNT; c++)
        if (text_choose(name, COLUMNS[c].headings) >= 0)
            return true;
    return false;
}

/* Gives the likeliest heading of a column that column's name. False if there is none. */
static bool name_column(struct sheet *sheet, enum block_column column)
{
    struct heading *best = NULL;
    int best_rank = 0;
    for (struct heading *h = sheet->headings; h != sheet->headings + sheet->width; h++) {
        const int rank = text_choose(h->name, COLUMNS[column].headings);
        if (rank >= 0 && (!best || rank < best_rank)) {
            best = h;
            best_rank = rank;
        }
    }
    if (best)
        snprintf(best->name, NAME_SIZE, "%s", COLUMNS[column].name);
    return best != NULL;
}

/* A count under a heading that is not known would be lost. */
static void warn_of_no_count(const struct sheet *sheet)
{
    for (const struct heading *h = sheet->headings; h != sheet->headings + sheet->width; h++)
        if (h->content == HOLDS_NUMBERS && !is_heading(h->name, NULL)) {
            report_warning(
                "%s: each row counts as one cycle; if column '%s' counts them, head it count",
                sheet->name, h->name);
            return;
        }
}

static struct amplitude amplitude_of(const struct block_layout *layout, double first, double second,
                                     double count)
{
    switch (layout->first) {
    case FROM:
        return (struct amplitude){higher(first, second), lower(first, second), count};
    case RANGE:
        return (struct amplitude){second + first / 2, second - first / 2, count};
    case AMPLITUDE:
        return (struct amplitude){second + first, second - first, count};
    default:
        return (struct amplitude){first, second, count};
    }
}

/* Rows that are no cycles stay as they are, to be refused by their numbers. */
static void set_numbers(struct statement *statement, struct amplitude *rows, size_t count,
                        const char *path)
{
    bool are_cycles = true;
    for (size_t r = 0; r < count; r++)
        are_cycles &= rows[r].maximum >= rows[r].minimum && rows[r].count >= 0;
    if (count > MOST_ROWS_KEPT && are_cycles) {
        const size_t classes = fatigue_block_gather(rows, count);
        report_note("%s: its %zu rows are gathered into %zu classes of like cycles", path, count,
                    classes);
        count = classes;
    }

    for (size_t r = 0; r < count; r++) {
        APPEND(statement->numbers, statement->count, rows[r].maximum);
        APPEND(statement->numbers, statement->count, rows[r].minimum);
        APPEND(statement->numbers, statement->count, rows[r].count);
    }
}

static bool read_block(struct sheet *sheet, struct statement *statement, struct error *err)
{
    const struct block_layout *layout = LAYOUTS, *end = LAYOUTS + COUNT_OF(LAYOUTS);
    while (layout != end &&
           !(name_column(sheet, layout->first) && name_column(sheet, layout->second)))
        layout++;
    if (layout == end)
        return FAIL(err,
                    "%s:%zu: the header row must name the columns maximum,minimum or from,to or "
                    "range,mean or amplitude,mean; a count may follow",
                    sheet->name, sheet->header_line);

    const bool has_count = name_column(sheet, COUNT);
    if (!has_count)
        warn_of_no_count(sheet);
    const char *first = COLUMNS[layout->first].name, *second = COLUMNS[layout->second].name;
    char required[NAME_SIZE];
    snprintf(required, sizeof required, "%s,%s%s", first, second, has_count ? ",count" : "");
    struct table *table =
        csv_of_sheet(sheet, &(struct csv_request){.required = required, .used = ""}, err);
    if (!table)
        return false;

    const double *firsts = table_column(table, first), *seconds = table_column(table, second);
    const double *counts = table_column(table, "count");
    struct amplitude *rows = allocate(table->rows + 1, sizeof *rows);
    for (size_t r = 0; r < table->rows; r++)
        rows[r] = amplitude_of(layout, firsts[r], seconds[r], counts ? counts[r] : 1);
    set_numbers(statement, rows, table->rows, sheet->name);
    free(rows);
    table_free(table);
    return true;
}

bool block_file_read(const char *path, struct statement *statement, struct error *err)
{
    static const struct header_keys keys = {is_heading, NULL, 2};
    struct sheet sheet;
    const bool ok = sheet_open_file(&sheet, path, &keys, err) && read_block(&sheet, statement, err);
    sheet_free(&sheet);
    return ok;
}
