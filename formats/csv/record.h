/* The rows of a delimited text, cut into cells. Nothing here knows what the cells mean. */
#ifndef PUMPD_FORMATS_CSV_RECORD_H
#define PUMPD_FORMATS_CSV_RECORD_H

#include "formats/io/source.h"

/* The delimiter ' ' stands for any run of spaces and tabs. A table of one column has none. */
enum { NO_DELIMITER = '\n' };

/* A place in a text, which it borrows. A copy is a bookmark. */
struct cursor {
    const char *at;
    size_t line;
    char delimiter;
    size_t label_width; /* of a table in which "#1" starts a row rather than a comment; else 0 */
};

/* One row. Starts zeroed, may be filled again and again, and owns its cells. */
struct record {
    size_t line;     /* on which it starts */
    size_t count;    /* of its cells; 0 for a blank line */
    size_t filled;   /* the same without the empty cells at its end */
    bool is_comment; /* its cells are then those after the comment sign */
    bool runaway;    /* a quote in it spans lines that look like rows of numbers */
    char **cells;    /* trimmed, without their quotes, and each on one line */
    struct buffer text;
};

/* Reads the row at the cursor and moves past it; false at the end of the text. */
bool record_next(struct cursor *cursor, struct record *record);
void record_free(struct record *record);

/* Whether it has so many cells, but for empty ones, with a number after the first, or as the only
 * one. */
bool record_is_like_data(const struct record *record, size_t width);

/* An empty text beyond the last cell. */
const char *record_cell(const struct record *record, size_t index);

/* With a point or a comma as its decimal mark. */
bool cell_number(const char *cell, double *value);
bool cell_is_number(const char *cell);

bool cells_have_one_value(const char *one, const char *other);

/* As names, 1 and 1.0 are the same, but 1.1 and 1.10 are not. */
bool cells_are_one_name(const char *one, const char *other);

/* Whether it is a word for a value that is not there, such as NaN or #N/A. */
bool cell_is_missing(const char *cell);

#endif
