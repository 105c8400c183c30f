/* Allocation that never returns NULL. Work whose size the user controls asks memory_admit first,
 * so running out is the exception; it calls the program's handler, which must not return.
 * Everything allocated here is released with free(). */
#ifndef PUMPD_BASE_MEMORY_H
#define PUMPD_BASE_MEMORY_H

#include "lib/base/base.h"
#include "lib/base/report.h"

#include <stdlib.h>

/* Adds an item to an array that starts as NULL and grows through this macro alone. */
#define APPEND(array, count, ...)                                                                  \
    ((array) = memory_room((array), (count), sizeof *(array)), (array)[count] = (__VA_ARGS__),     \
     (void)(count)++)

/* A fixed budget for any one piece of work, and a handler for when memory runs out. */
void memory_configure(double budget_bytes, void (*on_exhaustion)(void));

/* A live budget: `room` tells how many more bytes the process may take. It must not allocate from
 * here. Any thread may call either function. */
void memory_watch(double (*room)(void), void (*on_exhaustion)(const char *message));

/* What the user is to do if memory runs out beyond every estimate. Borrows the text. */
void memory_advise(const char *cure);

/* For a program that frees and allocates megabytes in turn: asks the C library to keep them, in
 * large pages, as fresh small ones would cost a quarter of its time. */
void memory_expect_churn(void);

/* Fails, with the estimate and `cure`, if there is no room for `bytes` more than are held. */
bool memory_admit(double bytes, const char *what, const char *cure, struct error *err);

/* The same for work that has no way to fail: it calls the handler. */
void memory_require(double bytes, const char *what, const char *cure);

#define NEVER_NULL __attribute__((returns_nonnull))

NEVER_NULL void *allocate(size_t count, size_t size);         /* zeroed */
NEVER_NULL void *allocate_aligned(size_t count, size_t size); /* zeroed, on a cache line */
NEVER_NULL void *reallocate(void *items, size_t count, size_t size);
NEVER_NULL void *duplicate(const void *items, size_t count, size_t size);
NEVER_NULL char *duplicate_text(const char *text);
NEVER_NULL void *memory_room(void *items, size_t count, size_t size);

#endif
