/* Plain CSV with a header row. See "CSV FILES" in pumpd-case(5). */
#ifndef PUMPD_FORMATS_CSV_H
#define PUMPD_FORMATS_CSV_H

#include "formats/sink.h"
#include "lib/base/table.h"

/* Parses text from text_read, which it destroys, into a table `nodes` that the caller frees.
 * The columns listed in `required` must be there. NULL on failure. */
struct table *csv_parse(char *text, const char *name, const char *required, struct error *err);
struct table *csv_read_file(const char *path, const char *required, struct error *err);

void csv_write_header(struct sink *sink, const struct table *table);
void csv_write_rows(struct sink *sink, const struct table *table);

#endif
