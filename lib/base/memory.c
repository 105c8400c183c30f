#define _DEFAULT_SOURCE /* NOLINT: madvise is beyond POSIX */
#include "lib/base/memory.h"

#include <string.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { CACHE_LINE = 64, FIRST_CAPACITY = 8, LARGE_PAGE = 2 << 20, CHURN = 96 << 20 };

static double budget = (double)(SIZE_MAX / 2);
static void (*exhausted)(void);

void memory_configure(double budget_bytes, void (*on_exhaustion)(void))
{
    budget = budget_bytes;
    exhausted = on_exhaustion;
}

/* Advice only: the result does not matter. */
static void *prefer_large_pages(void *memory, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const size_t skip = round_up((uintptr_t)memory, LARGE_PAGE) - (uintptr_t)memory;
    if (memory && bytes >= skip + LARGE_PAGE)
        madvise((char *)memory + skip, (bytes - skip) / LARGE_PAGE * LARGE_PAGE, MADV_HUGEPAGE);
#else
    (void)bytes;
#endif
    return memory;
}

void memory_expect_churn(void)
{
#ifdef M_TRIM_THRESHOLD
    if (budget < 8.0 * CHURN)
        return;
    mallopt(M_ARENA_MAX, 1);
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 2 * CHURN);
    free(prefer_large_pages(malloc(CHURN), CHURN));
    mallopt(M_MMAP_THRESHOLD, 16 * LARGE_PAGE); /* the largest blocks are given back when freed */
    mallopt(M_MMAP_MAX, 1 << 16);
#endif
}

bool memory_admit(double bytes, const char *what, const char *cure, struct error *err)
{
    if (bytes <= budget)
        return true;
    return FAIL(err, "%s needs about %.3g GB of memory, and %.3g GB are available; %s", what,
                bytes / 1e9, budget / 1e9, cure);
}

static void *checked(void *memory)
{
    if (memory)
        return memory;
    if (exhausted)
        exhausted();
    __builtin_trap();
}

static size_t bytes_of(size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size)
        checked(NULL);
    return most(count * size, 1);
}

void *allocate(size_t count, size_t size)
{
    return prefer_large_pages(checked(calloc(1, bytes_of(count, size))), count * size);
}

void *allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = round_up(bytes_of(count, size), CACHE_LINE);
    return memset(prefer_large_pages(checked(aligned_alloc(CACHE_LINE, bytes)), bytes), 0, bytes);
}

void *reallocate(void *items, size_t count, size_t size)
{
    return checked(realloc(items, bytes_of(count, size)));
}

void *duplicate(const void *items, size_t count, size_t size)
{
    void *copy = reallocate(NULL, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

char *duplicate_text(const char *text)
{
    return duplicate(text, strlen(text) + 1, 1);
}

/* The capacity is implied by the count: the next power of two. */
void *memory_room(void *items, size_t count, size_t size)
{
    if (!items)
        return reallocate(NULL, FIRST_CAPACITY, size);
    if (count >= FIRST_CAPACITY && (count & (count - 1)) == 0)
        return reallocate(items, 2 * count, size);
    return items;
}
