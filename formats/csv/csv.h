/* formats/csv: tables of numbers as CSV with a header row. See "CSV FILES" in pumpd-case(5).
 *
 * Start here. Beneath this, record.h cuts text into cells, sheet.h finds the delimiter and the
 * header, and decimal_marks.h tells points from commas. lines.h reads polylines. */
#ifndef PUMPD_FORMATS_CSV_CSV_H
#define PUMPD_FORMATS_CSV_CSV_H

#include "formats/csv/sheet.h"
#include "formats/io/sink.h"
#include "lib/base/table.h"

/* What is asked of a file. Borrows its texts. */
struct csv_request {
    const char *required; /* columns that must be there, as in "x,y"; may be empty */
    const char *renames;  /* the file's own names for columns, as in "x=x_undf,ux=U"; or NULL */
    bool skip_lost;       /* leave out, and count, the rows of a field that have no displacement */
    const char *used; /* further columns that are read, so that the rest get a note; NULL for all */
};

/* Parses text from text_read, which it changes, into a table `nodes` that the caller frees.
 * NULL on failure. */
struct table *csv_parse_as(char *text, const char *name, const struct csv_request *request,
                           struct error *err);

/* The same for a sheet that is open, and whose headings the caller has renamed itself. */
struct table *csv_of_sheet(struct sheet *sheet, const struct csv_request *request,
                           struct error *err);

/* The same with no wish but the required columns, for a text and for a file. A file's
 * columns get a note unless they are required or are those of PD's nodes. */
struct table *csv_parse(char *text, const char *name, const char *required, struct error *err);
struct table *csv_read_file(const char *path, const char *required, struct error *err);

/* A name that a spreadsheet would take for a formula gets an apostrophe before it. */
void csv_write_header(struct sink *sink, const struct table *table);
void csv_write_rows(struct sink *sink, const struct table *table);

#endif
