#include "formats/io/intake.h"

#include "lib/base/memory.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

enum { CHUNK = 1 << 16, LARGEST_READ = 1 << 30, GZIP_ONLY = 16 + MAX_WBITS };

static const unsigned char gzip_magic[] = {0x1F, 0x8B};

/* A gzip file is one or more members, each with its own checksum. */
enum phase { AT_START, IN_PLAIN_FILE, IN_MEMBER, AFTER_MEMBER };

struct intake {
    int descriptor, failure;
    enum intake_state state;
    enum phase phase;
    z_stream stream; /* its input is the part of `raw` that is yet to be used, gzip or not */
    unsigned char raw[CHUNK];
};

static void *allocate_for_zlib(void *context, unsigned count, unsigned size)
{
    (void)context;
    return allocate(count, size);
}

struct intake *intake_new(int descriptor)
{
    struct intake *intake = allocate(1, sizeof *intake);
    intake->descriptor = descriptor;
    intake->stream.next_in = intake->raw;
    intake->stream.zalloc = allocate_for_zlib;
    if (inflateInit2(&intake->stream, GZIP_ONLY) != Z_OK) {
        intake->state = INTAKE_UNREADABLE;
        intake->failure = ENOTSUP;
    }
    return intake;
}

void intake_free(struct intake *intake)
{
    if (!intake)
        return;
    inflateEnd(&intake->stream);
    close(intake->descriptor);
    free(intake);
}

/* Reads until `count` raw bytes are at hand. If the file ends first, the state becomes `at_end`. */
static bool have_raw(struct intake *intake, size_t count, enum intake_state at_end)
{
    z_stream *stream = &intake->stream;
    while (stream->avail_in < count) {
        memmove(intake->raw, stream->next_in, stream->avail_in);
        stream->next_in = intake->raw;

        const ssize_t got =
            read(intake->descriptor, intake->raw + stream->avail_in, CHUNK - stream->avail_in);
        if (got > 0) {
            stream->avail_in += (unsigned)got;
        } else if (got == 0 || errno != EINTR) {
            intake->state = got == 0 ? at_end : INTAKE_UNREADABLE;
            intake->failure = errno;
            return false;
        }
    }
    return true;
}

static bool member_begins(struct intake *intake)
{
    return have_raw(intake, sizeof gzip_magic, INTAKE_OPEN) &&
           memcmp(intake->stream.next_in, gzip_magic, sizeof gzip_magic) == 0;
}

/* Another member may follow, or padding that says nothing. */
static void pass_member_end(struct intake *intake)
{
    z_stream *stream = &intake->stream;
    if (!have_raw(intake, 1, INTAKE_ENDED))
        return;

    const unsigned char byte = *stream->next_in;
    if (byte == '\0' || byte == '\n' || byte == '\r') {
        stream->next_in++;
        stream->avail_in--;
    } else if (member_begins(intake)) {
        inflateReset(stream);
        intake->phase = IN_MEMBER;
    } else if (intake->state == INTAKE_OPEN) {
        intake->state = INTAKE_APPENDED;
    }
}

static size_t copy_plain(struct intake *intake, void *bytes, size_t wanted)
{
    z_stream *stream = &intake->stream;
    if (!have_raw(intake, 1, INTAKE_ENDED))
        return 0;

    const size_t count = least(wanted, stream->avail_in);
    memcpy(bytes, stream->next_in, count);
    stream->next_in += count;
    stream->avail_in -= (unsigned)count;
    return count;
}

static size_t inflate_member(struct intake *intake, void *bytes, size_t wanted)
{
    z_stream *stream = &intake->stream;
    stream->next_out = bytes;
    stream->avail_out = (unsigned)wanted;

    const int status = inflate(stream, Z_NO_FLUSH);
    if (status == Z_STREAM_END)
        intake->phase = AFTER_MEMBER;
    else if (status == Z_BUF_ERROR) /* it needs more input */
        have_raw(intake, 1, INTAKE_CUT_SHORT);
    else if (status != Z_OK)
        intake->state = INTAKE_DAMAGED;
    return wanted - stream->avail_out;
}

size_t intake_read(struct intake *intake, void *bytes, size_t wanted)
{
    size_t count = 0;
    while (count == 0 && intake->state == INTAKE_OPEN) {
        switch (intake->phase) {
        case AT_START:
            intake->phase = member_begins(intake) ? IN_MEMBER : IN_PLAIN_FILE;
            break;
        case IN_PLAIN_FILE:
            count = copy_plain(intake, bytes, wanted);
            break;
        case IN_MEMBER:
            count = inflate_member(intake, bytes, least(wanted, LARGEST_READ));
            break;
        case AFTER_MEMBER:
            pass_member_end(intake);
            break;
        }
    }
    return count;
}

enum intake_state intake_state(const struct intake *intake)
{
    return intake->state;
}

int intake_failure(const struct intake *intake)
{
    return intake->failure;
}
