/* A gzip file (RFC 1952), made of pieces that are each compressed on their own. The frames of a run
 * repeat their coordinates and volumes, and a piece that comes again is not compressed again. */
#ifndef PUMPD_FORMATS_IO_GZIP_H
#define PUMPD_FORMATS_IO_GZIP_H

#include <stdbool.h>
#include <stddef.h>

/* Takes the file's bytes, in order. */
typedef void gzip_output(void *context, const void *bytes, size_t count);

struct gzip *gzip_begin(gzip_output *output, void *context);

/* Bytes that are not to be compressed are stored as they are. */
void gzip_add(struct gzip *gzip, const void *bytes, size_t count, bool compress);

/* Completes the file and frees `gzip`. Returns false if zlib has failed, for lack of memory. */
bool gzip_end(struct gzip *gzip);

#endif
