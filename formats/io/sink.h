/* Buffered output to a file or standard output. Errors are kept until the sink is closed. */
#ifndef PUMPD_FORMATS_IO_SINK_H
#define PUMPD_FORMATS_IO_SINK_H

#include "lib/base/report.h"

#include <stddef.h>
#include <zlib.h>

enum sink_kind {
    SINK_TEXT,
    SINK_BINARY, /* refused on a terminal */
    SINK_GZIP,   /* the same; compressed into files, and only wrapped into pipes */
};

/* Borrows its path, and must stay in place. A zeroed struct may be closed. */
struct sink {
    gzFile file;       /* only a buffer */
    struct gzip *gzip; /* for SINK_GZIP */
    const char *path;
    char *target, *temporary; /* the path with its links followed; what will replace that file */
    bool compressing;
    int failure; /* the first errno */
};

/* Standard output goes through mpirun, which makes it look like a terminal wherever it ends. */
void sink_expect_launcher(void);

/* Removes the temporary files of all open sinks, before a sudden end. Safe in a signal handler. */
void sink_discard_all(void);

/* The path of `name` in the folder of the file `path`. The caller frees it. */
char *path_beside(const char *path, const char *name);

/* A path of NULL is standard output. A regular file, also at the end of symbolic links, is replaced
 * only by a complete result, and keeps its mode. */
bool sink_open(struct sink *sink, const char *path, enum sink_kind kind, struct error *err);
void sink_bytes(struct sink *sink, const void *bytes, size_t count);

/* For bytes that would not compress, and would take long to try. */
void sink_noise(struct sink *sink, const void *bytes, size_t count);
void sink_text(struct sink *sink, const char *text);
void sink_number(struct sink *sink, double value);

/* For short text of the program's own: at most 255 bytes. */
void sink_print(struct sink *sink, const char *format, ...) PRINTF_LIKE(2, 3);

/* Fails if a write has failed. */
bool sink_check(const struct sink *sink, struct error *err);

/* Returns whether `ok` held and every byte was written. */
bool sink_close(struct sink *sink, bool ok, struct error *err);

#endif
