/* Errors, warnings and progress. The library words them; the program decides where they go. */
#ifndef PUMPD_BASE_REPORT_H
#define PUMPD_BASE_REPORT_H

#include <stdbool.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))

enum { MESSAGE_SIZE = 768 };

/* Why a call failed: place, cause and cure, in one line. The caller owns it. */
struct error {
    char message[MESSAGE_SIZE];
};

void error_set(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);
void error_prefix(struct error *err, const char *format, ...) PRINTF_LIKE(2, 3);

static inline bool failed(void)
{
    return false;
}

/* Both are false, for `return FAIL(err, ...)`. FAIL_AT puts a place before the present message. */
#define FAIL(...) (error_set(__VA_ARGS__), failed())
#define FAIL_AT(...) (error_prefix(__VA_ARGS__), failed())

enum severity { SEVERITY_NOTE, SEVERITY_WARNING };

struct listener {
    void (*message)(enum severity severity, const char *text);
    void (*progress)(const char *task, double fraction);
};

/* Without a listener, reports go nowhere. Report from one thread only. */
void report_to(struct listener listener);
void report(enum severity severity, const char *format, ...) PRINTF_LIKE(2, 3);
void report_note(const char *format, ...) PRINTF_LIKE(1, 2);
void report_warning(const char *format, ...) PRINTF_LIKE(1, 2);
void report_progress(const char *task, double fraction);

#endif
