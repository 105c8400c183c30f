/* A table as a user saves it: finds its delimiter, its header and its rows. Every table that a user
 * supplies is read through this. See "CSV FILES" in pumpd-case(5).
 *
 * Only what stands above the header is passed over as a title. Below it, every row but a comment,
 * a blank line or a row of units goes to the caller, whatever it holds. */
#ifndef PUMPD_FORMATS_CSV_SHEET_H
#define PUMPD_FORMATS_CSV_SHEET_H

#include "formats/csv/record.h"
#include "lib/base/table.h"

/* How a header is told from a title: at least `needed` of its names are keys. Where no row is
 * such, the header is the last row of words above the numbers. */
struct header_keys {
    bool (*is_key)(const char *name, const void *context);
    const void *context;
    size_t needed;
};

/* A header's cell: "X [mm]" has the name X and the unit mm. */
struct heading {
    char text[NAME_SIZE]; /* all of the cell */
    char name[NAME_SIZE], unit[NAME_SIZE];
    enum { HOLDS_NOTHING, HOLDS_WORDS, HOLDS_NUMBERS } content; /* one number below it counts */
};

struct heading heading_of(const char *cell);

/* Borrows the text and the file's name, and owns the rest. */
struct sheet {
    const char *name;
    size_t header_line, width;
    size_t padded_width; /* counts the header's empty cells at its end too */
    struct heading *headings;
    struct cursor rows; /* at the first row below the header */
    char *own_text;     /* of a file; else NULL */
};

/* Simplifies the text in place. Fails if it has no header, or a row whose cells do not line up with
 * it. The sheet must be freed also after a failure. */
bool sheet_open(struct sheet *sheet, char *text, const char *name, const struct header_keys *keys,
                struct error *err);

/* The same for a file, whose text the sheet then owns. */
bool sheet_open_file(struct sheet *sheet, const char *path, const struct header_keys *keys,
                     struct error *err);
void sheet_free(struct sheet *sheet);

/* The heading of that very name, or else of that name in another letter case; NONE if absent. */
size_t sheet_find(const struct sheet *sheet, const char *name);

/* The next row at a copy of sheet->rows; false after the last. Its cells may all be empty. */
bool sheet_next_row(struct cursor *cursor, struct record *row);

#endif
