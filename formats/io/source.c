#include "formats/io/source.h"

#include "formats/io/intake.h"
#include "lib/base/memory.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, LONGEST_LINE = 1 << 24 };

void buffer_add(struct buffer *buffer, const char *bytes, size_t count)
{
    if (buffer->length + count >= buffer->capacity) {
        buffer->capacity = 2 * (buffer->length + count) + 1;
        buffer->bytes = reallocate(buffer->bytes, buffer->capacity, 1);
    }
    memcpy(buffer->bytes + buffer->length, bytes, count);
    buffer->length += count;
    buffer->bytes[buffer->length] = '\0';
}

void buffer_add_text(struct buffer *buffer, const char *text)
{
    buffer_add(buffer, text, strlen(text));
}

bool source_open(struct source *source, const char *path, struct error *err)
{
    const bool standard = !path || strcmp(path, "-") == 0;
    *source = (struct source){.name = standard ? "standard input" : path};
    const int descriptor = standard ? dup(STDIN_FILENO) : open(path, O_RDONLY);
    if (descriptor < 0)
        return FAIL(err, "%s: %s", source->name, strerror(errno));

    source->intake = intake_new(descriptor);
    source->ahead = allocate(CHUNK, 1);
    return true;
}

void source_close(struct source *source)
{
    intake_free(source->intake);
    free(source->ahead);
    free(source->line.bytes);
    *source = (struct source){0};
}

static size_t bytes_ahead(const struct source *source)
{
    return source->held - source->next;
}

/* Reads until `count` bytes are ahead; false if the input has fewer. */
static bool look_ahead(struct source *source, size_t count)
{
    while (bytes_ahead(source) < count) {
        source->held = bytes_ahead(source);
        memmove(source->ahead, source->ahead + source->next, source->held);
        source->next = 0;

        const size_t got =
            intake_read(source->intake, source->ahead + source->held, CHUNK - source->held);
        if (got == 0)
            return false;
        source->held += got;
    }
    return true;
}

bool source_starts_with(struct source *source, const char *prefix)
{
    return look_ahead(source, strlen(prefix)) &&
           memcmp(source->ahead + source->next, prefix, strlen(prefix)) == 0;
}

static bool fail_to_read(const struct source *source, struct error *err)
{
    switch (intake_state(source->intake)) {
    case INTAKE_UNREADABLE:
        return FAIL(err, "%s: %s", source->name, strerror(intake_failure(source->intake)));
    case INTAKE_DAMAGED:
        return FAIL(err, "%s: the compressed data are damaged (bad checksum or code)",
                    source->name);
    case INTAKE_APPENDED:
        return FAIL(err,
                    "%s: other data follow the compressed data; to add to a gzipped file, unpack "
                    "it first",
                    source->name);
    default:
        return FAIL(err,
                    "%s: the stream is cut short before its end record; the file is truncated, or "
                    "the tool that wrote it failed",
                    source->name);
    }
}

static bool check_ended(const struct source *source, struct error *err)
{
    return intake_state(source->intake) == INTAKE_ENDED || fail_to_read(source, err);
}

bool source_line(struct source *source, struct error *err)
{
    struct buffer *line = &source->line;
    line->length = 0;
    source->line_number++;

    for (const char *newline = NULL; !newline;) {
        if (!look_ahead(source, 1))
            return fail_to_read(source, err);
        const char *part = source->ahead + source->next;
        newline = memchr(part, '\n', bytes_ahead(source));
        const size_t count = newline ? (size_t)(newline - part) + 1 : bytes_ahead(source);

        const bool has_zero = memchr(part, '\0', count) != NULL;
        if (has_zero || line->length > LONGEST_LINE)
            return FAIL(err, "%s:%zu: not a line of text (%s)", source->name, source->line_number,
                        has_zero ? "it holds a zero byte" : "over 16 MB long");
        buffer_add(line, part, count);
        source->next += count;
    }

    while (line->length && strchr("\r\n", line->bytes[line->length - 1]))
        line->bytes[--line->length] = '\0';
    return true;
}

bool source_bytes(struct source *source, void *bytes, size_t count, struct error *err)
{
    size_t done = least(count, bytes_ahead(source));
    memcpy(bytes, source->ahead + source->next, done);
    source->next += done;

    while (done < count) {
        const size_t got = intake_read(source->intake, (char *)bytes + done, count - done);
        if (got == 0)
            return fail_to_read(source, err);
        done += got;
    }
    return true;
}

bool source_finish(struct source *source, struct error *err)
{
    for (size_t blanks = 0; look_ahead(source, 1); blanks++) {
        const char byte = source->ahead[source->next++];
        if ((byte != ' ' && byte != '\r' && byte != '\n') || blanks > CHUNK)
            return FAIL(err, "%s: data follow the end record; streams cannot be concatenated",
                        source->name);
    }
    return check_ended(source, err);
}

bool source_rest(struct source *source, size_t limit, struct buffer *rest, struct error *err)
{
    buffer_add(rest, "", 0);
    while (look_ahead(source, 1)) {
        if (rest->length + bytes_ahead(source) > limit)
            return FAIL(err, "%s: more than %zu MB of text, the limit for this kind of file",
                        source->name, limit >> 20);
        if (!memory_admit(4.0 * (double)rest->length, "reading it", "is it the right file?", err))
            return FAIL_AT(err, "%s", source->name);
        buffer_add(rest, source->ahead + source->next, bytes_ahead(source));
        source->next = source->held;
    }
    return check_ended(source, err);
}
