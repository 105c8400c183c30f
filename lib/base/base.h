/* lib/base: what all the code needs, and that knows nothing of mechanics.
 *
 * Start with report.h, for how a function fails, and memory.h, for who allocates. table.h is the
 * form in which results leave the library. This header has the helpers for indices and counts. */
#ifndef PUMPD_BASE_BASE_H
#define PUMPD_BASE_BASE_H

#include <stddef.h>
#include <stdint.h>

/* An index that names nothing. */
#define NONE SIZE_MAX

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

static inline size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t most(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t round_up(size_t n, size_t multiple)
{
    return (n + multiple - 1) / multiple * multiple;
}

#endif
