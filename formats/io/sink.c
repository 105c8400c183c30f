#include "formats/io/sink.h"

#include "formats/io/gzip.h"
#include "formats/io/number.h"
#include "formats/io/source.h"
#include "lib/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MAX_LINKS = 40, LINK_SIZE = 4096, MAX_ATTEMPTS = 100 };
enum { PERMISSIONS = 0777, DEFAULT_MODE = 0666 };

static bool launched;

/* The temporary files that are open, for sink_discard_all. No program has more at once. */
static const char *volatile unfinished[4];

void sink_expect_launcher(void)
{
    launched = true;
}

void sink_discard_all(void)
{
    for (size_t k = 0; k < COUNT_OF(unfinished); k++)
        if (unfinished[k])
            unlink(unfinished[k]);
}

static void replace_unfinished(const char *old, const char *new)
{
    for (size_t k = 0; k < COUNT_OF(unfinished); k++)
        if (unfinished[k] == old) {
            unfinished[k] = new;
            return;
        }
}

char *path_beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    struct buffer result = {0};
    if (slash && name[0] != '/')
        buffer_add(&result, path, (size_t)(slash + 1 - path));
    buffer_add_text(&result, name);
    return result.bytes;
}

/* Where a chain of symbolic links ends, whether or not a file is there. The caller frees it. */
static char *follow_links(const char *path)
{
    char *present = duplicate_text(path);
    for (size_t hop = 0; hop < MAX_LINKS; hop++) {
        char link[LINK_SIZE];
        const ssize_t length = readlink(present, link, sizeof link - 1);
        if (length < 0)
            break;

        link[length] = '\0';
        char *next = path_beside(present, link);
        free(present);
        present = next;
    }
    return present;
}

/* A new file in the target's folder, so that a rename can put it in the target's place. */
static int open_temporary(struct sink *sink, mode_t mode)
{
    for (int attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".part.%ld.%d", (long)getpid(), attempt);
        char *path = path_beside(sink->target, name);
        const int descriptor = open(path, O_WRONLY | O_CREAT | O_EXCL, mode);
        if (descriptor >= 0) {
            sink->temporary = path;
            replace_unfinished(NULL, path);
            return descriptor;
        }

        const int cause = errno;
        free(path);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return -1;
}

/* The new file gets the old one's owner, group and mode, as far as this user may give them. */
static int open_replacement(struct sink *sink, const struct stat *old)
{
    if (access(sink->target, W_OK) != 0)
        return -1;
    const int descriptor = open_temporary(sink, S_IRUSR | S_IWUSR);
    if (descriptor < 0)
        return -1;

    const bool same_group = fchown(descriptor, old->st_uid, old->st_gid) == 0 ||
                            fchown(descriptor, (uid_t)-1, old->st_gid) == 0;
    const mode_t withheld = same_group ? 0 : S_IRWXG;
    fchmod(descriptor, old->st_mode & PERMISSIONS & ~withheld); /* some file systems have none */
    return descriptor;
}

static bool same_file(const struct stat *a, const struct stat *b)
{
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Negative, with errno, on failure. */
static int open_descriptor(struct sink *sink)
{
    struct stat old, other;
    if (!sink->path)
        return dup(STDOUT_FILENO);

    sink->target = follow_links(sink->path);
    if (stat(sink->path, &old) != 0)
        return errno == ENOENT ? open_temporary(sink, DEFAULT_MODE) : -1;

    /* Such as /dev/stdout, which the shell may have opened to append. */
    if (fstat(STDOUT_FILENO, &other) == 0 && same_file(&old, &other))
        return dup(STDOUT_FILENO);

    const bool has_name = stat(sink->target, &other) == 0 && same_file(&old, &other);
    if (S_ISREG(old.st_mode) && has_name)
        return open_replacement(sink, &old);
    return open(sink->path, O_WRONLY | O_TRUNC);
}

static void put_bytes(void *context, const void *bytes, size_t count)
{
    struct sink *sink = context;
    if (!sink->failure && count && gzfwrite(bytes, 1, count, sink->file) != count)
        sink->failure = errno ? errno : EIO;
}

bool sink_open(struct sink *sink, const char *path, enum sink_kind kind, struct error *err)
{
    *sink = (struct sink){.path = path};
    if (!path && launched)
        report_note("mpirun hides a failure to write standard output; -o FILE is checked");
    if (!path && kind != SINK_TEXT && !launched && isatty(STDOUT_FILENO))
        return FAIL(err, "will not write binary data to a terminal; redirect it to a file%s",
                    kind == SINK_GZIP ? ", or pipe it into nodes-cat -f text" : "");

    struct stat status;
    const int descriptor = open_descriptor(sink);
    if (descriptor < 0 || fstat(descriptor, &status) != 0) {
        sink->failure = errno;
        return sink_check(sink, err);
    }
    sink->compressing = kind == SINK_GZIP && S_ISREG(status.st_mode);
    sink->file = gzdopen(descriptor, "wT");
    if (!sink->file) {
        sink->failure = ENOMEM;
        return sink_check(sink, err);
    }

    gzbuffer(sink->file, 1 << 16);
    if (kind == SINK_GZIP)
        sink->gzip = gzip_begin(put_bytes, sink);
    return true;
}

static void add_bytes(struct sink *sink, const void *bytes, size_t count, bool compress)
{
    if (sink->gzip && count)
        gzip_add(sink->gzip, bytes, count, compress);
    else
        put_bytes(sink, bytes, count);
}

void sink_bytes(struct sink *sink, const void *bytes, size_t count)
{
    add_bytes(sink, bytes, count, sink->compressing);
}

void sink_noise(struct sink *sink, const void *bytes, size_t count)
{
    add_bytes(sink, bytes, count, false);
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
    if (sink->gzip && !gzip_end(sink->gzip) && !sink->failure)
        sink->failure = ENOMEM;
    if (sink->file && gzclose(sink->file) != Z_OK && !sink->failure)
        sink->failure = errno ? errno : EIO;
    if (ok && !sink->failure && sink->temporary && rename(sink->temporary, sink->target) != 0)
        sink->failure = errno;
    ok = ok && sink_check(sink, err);
    if (!ok && sink->temporary)
        unlink(sink->temporary);
    replace_unfinished(sink->temporary, NULL);
    free(sink->temporary);
    free(sink->target);
    *sink = (struct sink){0};
    return ok;
}
