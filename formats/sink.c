#include "formats/sink.h"

#include "formats/number.h"
#include "formats/source.h"
#include "lib/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool terminal_is_real = true;

void sink_disregard_terminal(void)
{
    terminal_is_real = false;
}

static int open_descriptor(struct sink *sink)
{
    struct stat status;
    if (!sink->path)
        return dup(STDOUT_FILENO);
    if (lstat(sink->path, &status) == 0 && !S_ISREG(status.st_mode))
        return open(sink->path, O_WRONLY | O_TRUNC);
    struct buffer name = {0};
    char suffix[32];
    snprintf(suffix, sizeof suffix, ".%ld.part", (long)getpid());
    buffer_add_text(&name, sink->path);
    buffer_add_text(&name, suffix);
    sink->temporary = name.bytes;
    return open(sink->temporary, O_WRONLY | O_CREAT | O_TRUNC, 0666);
}

bool sink_open(struct sink *sink, const char *path, enum sink_kind kind, struct error *err)
{
    *sink = (struct sink){.path = path};
    if (!path && kind != SINK_TEXT && terminal_is_real && isatty(STDOUT_FILENO))
        return FAIL(err, "will not write binary data to a terminal; redirect it to a file%s",
                    kind == SINK_GZIP ? ", or pipe it into nodes-cat -f text" : "");
    struct stat status;
    const int descriptor = open_descriptor(sink);
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        sink->failure = errno;
        return sink_check(sink, err);
    }
    sink->compressing = kind == SINK_GZIP && S_ISREG(status.st_mode);
    sink->file = gzdopen(descriptor, sink->compressing ? "w1" : kind == SINK_GZIP ? "w0" : "wT");
    if (!sink->file)
        sink->failure = ENOMEM;
    else
        gzbuffer(sink->file, 1 << 16);
    return sink_check(sink, err);
}

void sink_bytes(struct sink *sink, const void *bytes, size_t count)
{
    if (!sink->failure && count && gzfwrite(bytes, 1, count, sink->file) != count)
        sink->failure = errno ? errno : EIO;
}

static void set_level(struct sink *sink, int level)
{
    if (sink->compressing && !sink->failure &&
        gzsetparams(sink->file, level, Z_DEFAULT_STRATEGY) != Z_OK)
        sink->failure = errno ? errno : EIO;
}

void sink_noise(struct sink *sink, const void *bytes, size_t count)
{
    set_level(sink, Z_NO_COMPRESSION);
    sink_bytes(sink, bytes, count);
    set_level(sink, Z_BEST_SPEED);
}

void sink_text(struct sink *sink, const char *text)
{
    sink_bytes(sink, text, strlen(text));
}

void sink_number(struct sink *sink, double value)
{
    char text[NUMBER_SIZE];
    sink_text(sink, number_format(value, text));
}

void sink_print(struct sink *sink, const char *format, ...)
{
    char text[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    sink_text(sink, text);
}

bool sink_check(const struct sink *sink, struct error *err)
{
    if (sink->failure == EPIPE)
        return FAIL(err, "%s", ""); /* the reader has had enough: nothing to tell */
    return !sink->failure ||
           FAIL(err, "cannot write %s: %s", sink->path ? sink->path : "standard output",
                strerror(sink->failure));
}

bool sink_close(struct sink *sink, bool ok, struct error *err)
{
    if (sink->file && gzclose(sink->file) != Z_OK && !sink->failure)
        sink->failure = errno ? errno : EIO;
    if (ok && !sink->failure && sink->temporary && rename(sink->temporary, sink->path) != 0)
        sink->failure = errno;
    ok = ok && sink_check(sink, err);
    if (!ok && sink->temporary)
        unlink(sink->temporary);
    free(sink->temporary);
    *sink = (struct sink){0};
    return ok;
}
