/* Points that are joined by mistake make a zigzag, which is a valid crack. So whatever may part the
 * rows into several lines, a column or a blank row, either does so or gets a warning. */
#include "formats/csv/lines.h"

#include "formats/csv/csv.h"
#include "formats/io/text.h"

#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { POINT_COLUMNS = 2, SEGMENT_COLUMNS = 4 };

/* The ways to head the coordinates. The first that a header has in full is its meaning. */
static const struct line_layout {
    size_t count;
    const char *headings[SEGMENT_COLUMNS];
} LAYOUTS[] = {
    {POINT_COLUMNS, {"x", "y"}},
    {SEGMENT_COLUMNS, {"x0", "y0", "x1", "y1"}},
    {SEGMENT_COLUMNS, {"x1", "y1", "x2", "y2"}},
    {SEGMENT_COLUMNS, {"x_start", "y_start", "x_end", "y_end"}},
    {SEGMENT_COLUMNS, {"start_x", "start_y", "end_x", "end_y"}},
};

/* A heading that is a word of the first list, with or without one of the second after it, is about
 * whole cracks. One of the second alone may as well be about single points. */
static const char *const CRACK_WORDS[] = {"crack", "fracture", "fault", "trace"};
static const char NAME_HEADINGS[] = "id|fid|name|label|no|no.|nr|nr.|number|index|#|line|path";

/* How a column, or the blank rows, would part the rows into runs. */
struct row_runs {
    size_t column; /* NONE for the blank rows */
    size_t rows, count;
    size_t lone_line;   /* the first that is a run by itself, or 0 */
    size_t empty_line;  /* the first with nothing in the column, or 0 */
    size_t second_line; /* on which the second run starts, or 0 */
    bool *starts;       /* for each row, whether a run does; owned */
};

static struct row_runs runs_by(const struct sheet *sheet, size_t column)
{
    struct row_runs runs = {.column = column};
    struct record row = {0};
    char *name = duplicate_text("");
    size_t lone_so_far = 0;
    bool after_blank = false;

    for (struct cursor cursor = sheet->rows; record_next(&cursor, &row);) {
        after_blank |= !row.filled && !row.is_comment;
        if (!row.filled || row.is_comment)
            continue;

        const char *cell = record_cell(&row, column);
        const bool starts =
            !runs.rows || (column == NONE ? after_blank : !cells_are_one_name(cell, name));
        APPEND(runs.starts, runs.rows, starts);
        runs.count += starts;
        if (starts && runs.count == 2)
            runs.second_line = row.line;
        if (starts && !runs.lone_line)
            runs.lone_line = lone_so_far;
        if (column != NONE && (!*cell || cell_is_missing(cell)) && !runs.empty_line)
            runs.empty_line = row.line;

        lone_so_far = starts ? row.line : 0;
        after_blank = false;
        free(name);
        name = duplicate_text(cell);
    }

    if (!runs.lone_line)
        runs.lone_line = lone_so_far;
    record_free(&row);
    free(name);
    return runs;
}

/* Whether the runs are long enough, on the whole, to be lines. */
static bool may_be_lines(const struct row_runs *runs)
{
    return runs->count > 1 && runs->rows >= 2 * runs->count && !runs->empty_line;
}

static bool is_about_cracks(const char *heading)
{
    for (size_t w = 0; w < COUNT_OF(CRACK_WORDS); w++) {
        const size_t length = strlen(CRACK_WORDS[w]);
        if (strncasecmp(heading, CRACK_WORDS[w], length) != 0)
            continue;
        const char *rest = heading + length + strspn(heading + length, " _-.");
        return !*rest || text_choose(rest, NAME_HEADINGS) >= 0;
    }
    return false;
}

/* How sure it is that a column names the lines. */
enum evidence { NO_EVIDENCE, BY_ITS_RUNS, BY_A_WORD, BY_ITS_HEADING };

static enum evidence evidence_of(const char *heading, const struct row_runs *runs)
{
    if (strcasecmp(heading, "crack") == 0)
        return BY_ITS_HEADING;
    if (runs->count < 2 || runs->count == runs->rows)
        return NO_EVIDENCE;
    if (is_about_cracks(heading) && !runs->empty_line)
        return BY_A_WORD;
    const bool is_regular = may_be_lines(runs) && !runs->lone_line;
    return is_regular && text_choose(heading, NAME_HEADINGS) >= 0 ? BY_ITS_RUNS : NO_EVIDENCE;
}

static bool is_coordinate(const char *name, const void *context)
{
    (void)context;
    for (const struct line_layout *layout = LAYOUTS; layout != LAYOUTS + COUNT_OF(LAYOUTS);
         layout++)
        for (size_t k = 0; k < layout->count; k++)
            if (strcasecmp(name, layout->headings[k]) == 0)
                return true;
    return false;
}

/* The column that surely names the lines, or NONE. */
static size_t find_names(const struct sheet *sheet)
{
    size_t names = NONE;
    enum evidence best = NO_EVIDENCE;
    for (size_t k = 0; k < sheet->width; k++) {
        if (is_coordinate(sheet->headings[k].name, NULL))
            continue;
        const struct row_runs runs = runs_by(sheet, k);
        const enum evidence evidence = evidence_of(sheet->headings[k].name, &runs);
        names = evidence > best ? k : names;
        best = evidence > best ? evidence : best;
        free(runs.starts);
    }
    return names;
}

static void warn_of_other_names(const struct sheet *sheet, enum line_form form)
{
    bool found = false;
    for (size_t k = 0; k < sheet->width && !found; k++) {
        const char *heading = sheet->headings[k].name;
        const struct row_runs runs = runs_by(sheet, k);
        found = !is_coordinate(heading, NULL) && may_be_lines(&runs);
        if (found)
            report_warning("%s:%zu: column '%s' changes here, but all the points are joined; %s",
                           sheet->name, runs.second_line, heading,
                           form == LINES_RING ? "a file holds one outline or hole"
                                              : "if it names the cracks, head it crack");
        free(runs.starts);
    }
}

/* The first layout whose headings the sheet has; they are then spelt as the layout's. */
static const struct line_layout *choose_layout(struct sheet *sheet, enum line_form form)
{
    const size_t choices = form == LINES_RING ? 1 : COUNT_OF(LAYOUTS);
    for (const struct line_layout *layout = LAYOUTS; layout != LAYOUTS + choices; layout++) {
        size_t found = 0;
        for (size_t h = 0; h < layout->count; h++) {
            const size_t k = sheet_find(sheet, layout->headings[h]);
            if (k != NONE)
                snprintf(sheet->headings[k].name, NAME_SIZE, "%s", layout->headings[h]);
            found += k != NONE;
        }
        if (found == layout->count)
            return layout;
    }
    return NULL;
}

/* Blank rows part the points only if nothing else does, and leave no point by itself. */
static bool part_points(const struct sheet *sheet, const struct row_runs *runs, enum line_form form,
                        bool *is_parted, struct error *err)
{
    if (runs->column == NONE) {
        *is_parted = runs->count > 1 && !runs->lone_line;
        if (*is_parted || may_be_lines(runs))
            report_warning("%s:%zu: the blank row above %s; a column crack would say which points "
                           "belong together",
                           sheet->name, runs->second_line,
                           *is_parted ? "is taken to start another crack"
                                      : "starts no other crack, as some point would stand alone");
        return true;
    }

    const char *heading = sheet->headings[runs->column].name;
    *is_parted = true;
    if (runs->empty_line)
        return FAIL(err, "%s:%zu: column '%s' names no crack here", sheet->name, runs->empty_line,
                    heading);
    if (runs->lone_line && form != LINES_DRAWN)
        return FAIL(err,
                    "%s:%zu: this point would be a crack by itself, as the rows next to it have "
                    "another name in column '%s'; is one mistyped?",
                    sheet->name, runs->lone_line, heading);
    if (strcasecmp(heading, "crack") != 0)
        report_note("%s: column '%s' names %zu cracks", sheet->name, heading, runs->count);
    return true;
}

static struct vec point_in(const struct table *table, const char *const headings[2], size_t row)
{
    return vec(table_column(table, headings[0])[row], table_column(table, headings[1])[row]);
}

/* Adds the points of each row. Where `starts` is not NULL it says which rows begin a line; a
 * segment also does unless it goes on from the one before. */
static void add_rows(const struct table *table, const struct line_layout *layout,
                     const bool *starts, struct polylines *lines)
{
    const bool has_segments = layout->count == SEGMENT_COLUMNS;
    struct polyline *line = NULL;
    for (size_t r = 0; r < table->rows; r++) {
        const struct vec p = point_in(table, layout->headings, r);
        if (!line || (starts && starts[r]) ||
            (has_segments && !same_point(p, polyline_from_end(line, 1, 0)))) {
            polylines_add(lines, (struct polyline){0});
            line = &lines->items[lines->count - 1];
        }

        if (!has_segments || !line->count)
            APPEND(line->points, line->count, p);
        if (has_segments)
            APPEND(line->points, line->count, point_in(table, layout->headings + POINT_COLUMNS, r));
    }
}

static struct table *read_coordinates(struct sheet *sheet, const struct line_layout *layout,
                                      size_t names, struct error *err)
{
    struct buffer required = {0};
    for (size_t h = 0; h < layout->count; h++) {
        buffer_add_text(&required, h ? "," : "");
        buffer_add_text(&required, layout->headings[h]);
    }

    if (names != NONE)
        sheet->headings[names].name[0] = '\0';
    const struct csv_request request = {.required = required.bytes, .used = ""};
    struct table *table = csv_of_sheet(sheet, &request, err);
    free(required.bytes);
    return table;
}

static bool read_sheet(struct sheet *sheet, enum line_form form, struct polylines *lines,
                       struct error *err)
{
    const struct line_layout *layout = choose_layout(sheet, form);
    if (!layout)
        return FAIL(err, "%s:%zu: the header row must name the columns x,y%s", sheet->name,
                    sheet->header_line, form == LINES_RING ? "" : ", or for segments x0,y0,x1,y1");

    const bool has_points = layout->count == POINT_COLUMNS;
    const size_t names = form == LINES_RING ? NONE : find_names(sheet);
    const struct row_runs runs = runs_by(sheet, names);
    bool is_parted = names != NONE;
    const bool ok =
        !has_points || form == LINES_RING || part_points(sheet, &runs, form, &is_parted, err);
    if (ok && has_points && !is_parted)
        warn_of_other_names(sheet, form);

    struct table *table = ok ? read_coordinates(sheet, layout, names, err) : NULL;
    if (table)
        add_rows(table, layout, is_parted ? runs.starts : NULL, lines);
    table_free(table);
    free(runs.starts);
    return table != NULL;
}

bool lines_parse(char *text, const char *name, enum line_form form, struct polylines *lines,
                 struct error *err)
{
    static const struct header_keys keys = {is_coordinate, NULL, POINT_COLUMNS};
    struct sheet sheet;
    const bool ok =
        sheet_open(&sheet, text, name, &keys, err) && read_sheet(&sheet, form, lines, err);
    sheet_free(&sheet);
    return ok;
}

bool lines_read_file(const char *path, enum line_form form, struct polylines *lines,
                     struct error *err)
{
    char *text = text_read_file(path, DATA_LIMIT, err);
    const bool ok = text && lines_parse(text, path, form, lines, err);
    free(text);
    return ok;
}
