#include "lib/base/report.h"

#include <stdarg.h>
#include <stdio.h>

static struct listener current;

void error_set(struct error *err, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(err->message, sizeof err->message, format, arguments);
    va_end(arguments);
}

void error_prefix(struct error *err, const char *format, ...)
{
    const struct error cause = *err;
    char place[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(place, sizeof place, format, arguments);
    va_end(arguments);
    error_set(err, "%s: %s", place, cause.message);
}

void report_to(struct listener listener)
{
    current = listener;
}

PRINTF_LIKE(2, 0) static void deliver(enum severity severity, const char *format, va_list arguments)
{
    char text[MESSAGE_SIZE];
    vsnprintf(text, sizeof text, format, arguments);
    if (current.message)
        current.message(severity, text);
}

void report(enum severity severity, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(severity, format, arguments);
    va_end(arguments);
}

void report_note(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(SEVERITY_NOTE, format, arguments);
    va_end(arguments);
}

void report_warning(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    deliver(SEVERITY_WARNING, format, arguments);
    va_end(arguments);
}

void report_progress(const char *task, double fraction)
{
    if (current.progress)
        current.progress(task, fraction);
}
