/* formats/stream: what the tools exchange: a header, tables and an end record, in two encodings.
 * See pumpd-stream(5).
 *
 * Start here, for the format. input.h opens whatever a program is given, table_list.h keeps the
 * tables that it has read, and stamp.h tells their age. */
#ifndef PUMPD_FORMATS_STREAM_STREAM_H
#define PUMPD_FORMATS_STREAM_STREAM_H

#include "formats/io/io.h"
#include "formats/stream/stamp.h"

#define STREAM_MAGIC "# pumpd stream "
enum { STREAM_VERSION = 1 };

enum encoding { ENCODING_BINARY, ENCODING_TEXT };

/* Each part is whole lines, and may be empty. Owns them. */
struct header {
    struct buffer name; /* of the case file */
    struct buffer case_text, commands;
    struct buffer notes; /* other comment lines, which are passed on */
};

void header_free(struct header *header);

/* Adds `text` as one line, with control characters replaced. */
void header_add_line(struct buffer *part, const char *text);

/* Borrows the source. */
struct stream_reader {
    struct source *source;
    enum encoding encoding;
};

bool stream_detect(struct source *source);
bool stream_read_header(struct stream_reader *reader, struct source *source, struct header *header,
                        struct error *err);

/* The next table, which the caller frees, or NULL once the end record has been verified. */
bool stream_read_table(struct stream_reader *reader, struct table **table, struct error *err);

/* A zeroed struct may be closed. */
struct stream_writer {
    struct sink sink;
    enum encoding encoding;
    struct stamper stamper;
};

/* A path of NULL is standard output. */
bool stream_create(struct stream_writer *writer, const char *path, enum encoding encoding,
                   const struct header *header, struct error *err);
bool stream_write_table(struct stream_writer *writer, const struct table *table, struct error *err);

/* Writes the end record only if `ok`; returns whether the stream is complete. */
bool stream_close(struct stream_writer *writer, bool ok, struct error *err);

/* Converts doubles between this machine's byte order and little-endian, in place. */
void stream_order_bytes(double *values, size_t count);

#endif
