/* A file or standard input, read through gzip if it is compressed. */
#ifndef PUMPD_FORMATS_IO_SOURCE_H
#define PUMPD_FORMATS_IO_SOURCE_H

#include "lib/base/report.h"

#include <stddef.h>

/* A growing string, always terminated once it has been added to. The owner frees `bytes`. */
struct buffer {
    char *bytes;
    size_t length, capacity;
};

void buffer_add(struct buffer *buffer, const char *bytes, size_t count);
void buffer_add_text(struct buffer *buffer, const char *text);

/* Borrows its name. A zeroed struct may be closed. */
struct source {
    struct intake *intake;
    const char *name;
    size_t line_number;
    struct buffer line;
    char *ahead;       /* bytes that have been read from the file */
    size_t next, held; /* those from `next` up to `held` are yet to be consumed */
};

/* A path of NULL or "-" is standard input. */
bool source_open(struct source *source, const char *path, struct error *err);
void source_close(struct source *source);

/* Whether the input begins with `prefix`, of at most 32 bytes. Consumes nothing. */
bool source_starts_with(struct source *source, const char *prefix);

/* Reads a whole line into source->line, without its ending. A missing ending is an error. */
bool source_line(struct source *source, struct error *err);
bool source_bytes(struct source *source, void *bytes, size_t count, struct error *err);

/* Succeeds if only blank lines remain and the gzip checksum holds. */
bool source_finish(struct source *source, struct error *err);

/* All that remains, which must not exceed `limit` bytes. */
bool source_rest(struct source *source, size_t limit, struct buffer *rest, struct error *err);

#endif
