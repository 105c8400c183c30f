#define _DEFAULT_SOURCE /* NOLINT: madvise is beyond POSIX */
#include "lib/base/memory.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { CACHE_LINE = 64, FIRST_CAPACITY = 8, LARGE_PAGE = 2 << 20, CHURN = 96 << 20 };

/* Asking for the room takes some system calls. It is not worth it for work below the first size,
 * and allocation asks only each time that a thread has taken the second. */
enum { SMALL_WORK = 1 << 20, CHECK_INTERVAL = 16 << 20 };

static const char *general_cure = "use a larger pd horizon or a lower pum level";
static double budget = (double)(SIZE_MAX / 2);
static double (*live_room)(void);
static void (*exhausted)(void);
static void (*exhausted_with)(const char *message);

void memory_configure(double budget_bytes, void (*on_exhaustion)(void))
{
    budget = budget_bytes;
    exhausted = on_exhaustion;
}

void memory_watch(double (*room)(void), void (*on_exhaustion)(const char *message))
{
    live_room = room;
    exhausted_with = on_exhaustion;
}

void memory_advise(const char *cure)
{
    general_cure = cure;
}

/* The bytes that are available. If they are fewer than wanted, freed memory is first given back. */
static double available(double wanted)
{
    if (!live_room)
        return budget;

    double room = live_room();
#ifdef __GLIBC__
    if (room < wanted && malloc_trim(0))
        room = live_room();
#else
    (void)wanted;
#endif
    return fmin(fmax(room, 0), budget);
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
    if (available(0) < 8.0 * CHURN)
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
    const double room = bytes < SMALL_WORK ? budget : available(bytes);
    if (bytes <= room)
        return true;
    return FAIL(err, "%s needs about %.3g GB of memory, and %.3g GB are available; %s", what,
                bytes / 1e9, room / 1e9, cure);
}

_Noreturn static void give_up(const struct error *err)
{
    if (exhausted_with)
        exhausted_with(err->message);
    if (exhausted)
        exhausted();
    __builtin_trap();
}

void memory_require(double bytes, const char *what, const char *cure)
{
    struct error err;
    if (!memory_admit(bytes, what, cure, &err))
        give_up(&err);
}

_Noreturn static void run_out(double bytes)
{
    struct error err;
    error_set(&err,
              "out of memory: the work needs at least %.3g GB of memory beyond what it holds; %s",
              bytes / 1e9, general_cure);
    give_up(&err);
}

static void *checked(void *memory, size_t bytes)
{
    if (!memory)
        run_out((double)bytes);
    return memory;
}

/* Past a cgroup's limit malloc still succeeds, and the kernel kills the process without a word.
 * So, in case an estimate was too low, look now and then whether the limit is near. `fresh` is how
 * many of the bytes are surely not held yet. */
static void watch_growth(size_t bytes, size_t fresh)
{
    static _Thread_local size_t unchecked;
    unchecked += bytes;
    if (!live_room || unchecked < CHECK_INTERVAL)
        return;

    unchecked = 0;
    const double wanted = (double)fresh + CHECK_INTERVAL;
    if (available(wanted) < wanted)
        run_out(wanted);
}

static size_t bytes_of(size_t count, size_t size)
{
    if (count > SIZE_MAX / 2 / size)
        run_out((double)count * (double)size);
    return most(count * size, 1);
}

void *allocate(size_t count, size_t size)
{
    const size_t bytes = bytes_of(count, size);
    watch_growth(bytes, bytes);
    return prefer_large_pages(checked(calloc(1, bytes), bytes), bytes);
}

void *allocate_aligned(size_t count, size_t size)
{
    const size_t bytes = round_up(bytes_of(count, size), CACHE_LINE);
    watch_growth(bytes, bytes);
    void *memory = checked(aligned_alloc(CACHE_LINE, bytes), bytes);
    return memset(prefer_large_pages(memory, bytes), 0, bytes);
}

void *reallocate(void *items, size_t count, size_t size)
{
    const size_t bytes = bytes_of(count, size);
    const size_t fresh = items ? 0 : bytes;
    watch_growth(bytes, fresh);
    return prefer_large_pages(checked(realloc(items, bytes), bytes), fresh);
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
