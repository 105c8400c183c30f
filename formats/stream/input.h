/* Whatever a program is given: a stream, a case file or a CSV file, behind one reader. */
#ifndef PUMPD_FORMATS_STREAM_INPUT_H
#define PUMPD_FORMATS_STREAM_INPUT_H

#include "formats/case/case.h"
#include "formats/stream/stream.h"
#include "formats/stream/table_list.h"

/* Owns everything, and must stay in place. A zeroed struct may be closed. */
struct input {
    struct source source;
    struct stream_reader reader;
    struct header header;
    bool in_stream, has_case;
    struct problem problem;
    char *csv_text;      /* until its table is taken */
    const char *renames; /* borrowed; may be set before that, as in a csv_request */
};

/* Reads the header and the case. With `needs_case`, plain text is always a case file. A path of
 * NULL is standard input. The input must be closed also after a failure. */
bool input_open(struct input *input, const char *path, bool needs_case,
                const char *const *overrides, size_t override_count, struct error *err);

/* The next table, which the caller frees; NULL after the last. */
bool input_next(struct input *input, struct table **table, struct error *err);
void input_close(struct input *input);

/* Puts all the remaining tables into the list. */
bool input_read_tables(struct input *input, struct table_list *tables, struct error *err);

#endif
