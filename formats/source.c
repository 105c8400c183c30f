#include "formats/source.h"

#include "lib/base/memory.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

enum { CHUNK = 1 << 16, LONGEST_LINE = 1 << 24, LONGEST_PREFIX = 32 };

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
    source->file = standard ? gzdopen(dup(STDIN_FILENO), "rb") : gzopen(path, "rb");
    if (!source->file)
        return FAIL(err, "%s: %s", source->name, strerror(errno));
    gzbuffer(source->file, CHUNK);
    return true;
}

void source_close(struct source *source)
{
    if (source->file)
        gzclose(source->file);
    free(source->line.bytes);
    *source = (struct source){0};
}

bool source_starts_with(struct source *source, const char *prefix)
{
    unsigned char start[LONGEST_PREFIX];
    const size_t wanted = least(strlen(prefix), sizeof start);
    const int got = gzread(source->file, start, (unsigned)wanted);
    for (int i = got; i-- > 0;)
        gzungetc(start[i], source->file);
    return got == (int)wanted && memcmp(start, prefix, wanted) == 0;
}

static int status_of(const struct source *source)
{
    int status;
    gzerror(source->file, &status);
    return status;
}

static bool fail_to_read(const struct source *source, struct error *err)
{
    if (status_of(source) == Z_ERRNO)
        return FAIL(err, "%s: %s", source->name, strerror(errno));
    if (status_of(source) == Z_DATA_ERROR)
        return FAIL(err, "%s: the compressed data are damaged (bad checksum or code)",
                    source->name);
    return FAIL(err,
                "%s: the stream is cut short before its end record; the file is truncated, or the "
                "tool that wrote it failed",
                source->name);
}

bool source_line(struct source *source, struct error *err)
{
    struct buffer *line = &source->line;
    line->length = 0;
    source->line_number++;
    do {
        char part[1024];
        if (!gzgets(source->file, part, sizeof part))
            return fail_to_read(source, err);
        const size_t count = strlen(part);
        const bool whole = count == sizeof part - 1 || (count > 0 && part[count - 1] == '\n');
        if (!whole && (gzeof(source->file) || status_of(source) != Z_OK))
            return fail_to_read(source, err);
        if (!whole || line->length > LONGEST_LINE)
            return FAIL(err, "%s:%zu: not a line of text (%s)", source->name, source->line_number,
                        whole ? "over 16 MB long" : "it holds a zero byte");
        buffer_add(line, part, count);
    } while (line->bytes[line->length - 1] != '\n');
    while (line->length && strchr("\r\n", line->bytes[line->length - 1]))
        line->bytes[--line->length] = '\0';
    return true;
}

bool source_bytes(struct source *source, void *bytes, size_t count, struct error *err)
{
    return gzfread(bytes, 1, count, source->file) == count || fail_to_read(source, err);
}

bool source_finish(struct source *source, struct error *err)
{
    char rest[256];
    const int count = gzread(source->file, rest, sizeof rest - 1);
    if (count < 0 || status_of(source) != Z_OK)
        return fail_to_read(source, err);
    rest[count] = '\0';
    if (strspn(rest, " \r\n") < (size_t)count || !gzeof(source->file))
        return FAIL(err, "%s: data follow the end record; streams cannot be concatenated",
                    source->name);
    return true;
}

bool source_rest(struct source *source, size_t limit, struct buffer *rest, struct error *err)
{
    char chunk[CHUNK];
    buffer_add(rest, "", 0);
    for (int count; (count = gzread(source->file, chunk, sizeof chunk)) > 0;) {
        if (rest->length + (size_t)count > limit)
            return FAIL(err, "%s: more than %zu MB of text, the limit for this kind of file",
                        source->name, limit >> 20);
        if (!memory_admit(4.0 * (double)rest->length, "reading it", "is it the right file?", err))
            return FAIL_AT(err, "%s", source->name);
        buffer_add(rest, chunk, (size_t)count);
    }
    return status_of(source) == Z_OK || fail_to_read(source, err);
}
