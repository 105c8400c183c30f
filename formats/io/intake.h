/* The bytes of a file, inflated if they are gzip. zlib's gzread would pass over whatever follows
 * the compressed data, such as lines that were appended to a gzipped case; here that is a fault. */
#ifndef PUMPD_FORMATS_IO_INTAKE_H
#define PUMPD_FORMATS_IO_INTAKE_H

#include <stddef.h>

enum intake_state {
    INTAKE_OPEN,
    INTAKE_ENDED, /* every byte has been delivered, and every checksum holds */
    INTAKE_CUT_SHORT,
    INTAKE_DAMAGED,
    INTAKE_APPENDED,
    INTAKE_UNREADABLE,
};

struct intake;

/* Takes over the file descriptor, which intake_free closes. */
struct intake *intake_new(int descriptor);
void intake_free(struct intake *intake);

/* Delivers up to `wanted` bytes and returns how many: 0 only once the state is no longer open. */
size_t intake_read(struct intake *intake, void *bytes, size_t wanted);
enum intake_state intake_state(const struct intake *intake);

/* The errno of an intake that is unreadable. */
int intake_failure(const struct intake *intake);

#endif
