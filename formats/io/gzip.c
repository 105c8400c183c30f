#include "formats/io/gzip.h"

#include "lib/base/memory.h"

#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

enum {
    LONGEST_PIECE = 65535, /* what one stored block holds */
    SHORTEST_PIECE = 4096, /* shorter additions are gathered into one piece */
    PACKED_ROOM = 2 * LONGEST_PIECE,
    REMEMBERED_PIECES = 128 /* about 8 MB at most */
};

enum { RAW_DEFLATE = -MAX_WBITS, USUAL_MEMORY_LEVEL = 8 };

/* Owns both. */
struct gzip_piece {
    unsigned char *bytes, *packed;
    size_t count, packed_count;
};

struct gzip {
    gzip_output *output;
    void *context;
    z_stream deflater;
    bool failed;
    uLong checksum;
    size_t length;

    unsigned char gathered[LONGEST_PIECE];
    size_t gathered_count;
    bool compress_gathered;

    struct gzip_piece remembered[REMEMBERED_PIECES]; /* by their checksums */
};

static void put_little_endian(struct gzip *gzip, size_t value, size_t width)
{
    for (size_t k = 0; k < width; k++)
        gzip->output(gzip->context, &(unsigned char){(unsigned char)(value >> 8 * k)}, 1);
}

/* What precedes the bytes of a stored block; RFC 1951, 3.2.4. */
static void begin_stored_block(struct gzip *gzip, size_t count, bool last)
{
    put_little_endian(gzip, last, 1);
    put_little_endian(gzip, count, 2);
    put_little_endian(gzip, ~count, 2);
}

struct gzip *gzip_begin(gzip_output *output, void *context)
{
    /* The magic number, deflate, no flags, no time, the fastest level, Unix. */
    static const unsigned char header[] = {0x1F, 0x8B, Z_DEFLATED, 0, 0, 0, 0, 0, 4, 3};
    struct gzip *gzip = allocate(1, sizeof *gzip);
    gzip->output = output;
    gzip->context = context;
    gzip->failed = deflateInit2(&gzip->deflater, Z_BEST_SPEED, Z_DEFLATED, RAW_DEFLATE,
                                USUAL_MEMORY_LEVEL, Z_DEFAULT_STRATEGY) != Z_OK;
    output(context, header, sizeof header);
    return gzip;
}

/* The blocks refer to nothing before them and end on a byte, so they fit anywhere in the file. */
static void pack(struct gzip *gzip, struct gzip_piece *piece, const unsigned char *bytes,
                 size_t count)
{
    z_stream *deflater = &gzip->deflater;
    piece->packed = reallocate(piece->packed, PACKED_ROOM, 1);
    deflateReset(deflater);
    deflater->next_in = bytes;
    deflater->avail_in = (uInt)count;
    deflater->next_out = piece->packed;
    deflater->avail_out = PACKED_ROOM;
    gzip->failed |= deflate(deflater, Z_SYNC_FLUSH) != Z_OK || !deflater->avail_out;

    piece->packed_count = PACKED_ROOM - deflater->avail_out;
    piece->packed = reallocate(piece->packed, piece->packed_count, 1);
    free(piece->bytes);
    piece->bytes = duplicate(bytes, count, 1);
    piece->count = count;
}

static void put_piece(struct gzip *gzip, const unsigned char *bytes, size_t count, bool compress)
{
    if (!count)
        return;
    const uLong checksum = crc32(0, bytes, (uInt)count);
    gzip->checksum = crc32_combine(gzip->checksum, checksum, (z_off_t)count);
    gzip->length += count;
    if (!compress) {
        begin_stored_block(gzip, count, false);
        gzip->output(gzip->context, bytes, count);
        return;
    }

    struct gzip_piece *piece = &gzip->remembered[checksum % REMEMBERED_PIECES];
    if (piece->count != count || memcmp(piece->bytes, bytes, count) != 0)
        pack(gzip, piece, bytes, count);
    gzip->output(gzip->context, piece->packed, piece->packed_count);
}

static void put_gathered(struct gzip *gzip)
{
    put_piece(gzip, gzip->gathered, gzip->gathered_count, gzip->compress_gathered);
    gzip->gathered_count = 0;
}

void gzip_add(struct gzip *gzip, const void *bytes, size_t count, bool compress)
{
    const bool is_short = count < SHORTEST_PIECE;
    if (!is_short || compress != gzip->compress_gathered ||
        gzip->gathered_count + count > LONGEST_PIECE)
        put_gathered(gzip);

    if (is_short) {
        memcpy(gzip->gathered + gzip->gathered_count, bytes, count);
        gzip->gathered_count += count;
        gzip->compress_gathered = compress;
        return;
    }
    for (size_t done = 0; done < count; done += LONGEST_PIECE)
        put_piece(gzip, (const unsigned char *)bytes + done, least(count - done, LONGEST_PIECE),
                  compress);
}

bool gzip_end(struct gzip *gzip)
{
    put_gathered(gzip);
    begin_stored_block(gzip, 0, true);
    put_little_endian(gzip, gzip->checksum, 4);
    put_little_endian(gzip, gzip->length, 4);

    const bool ok = !gzip->failed;
    for (size_t p = 0; p < REMEMBERED_PIECES; p++) {
        free(gzip->remembered[p].bytes);
        free(gzip->remembered[p].packed);
    }
    deflateEnd(&gzip->deflater);
    free(gzip);
    return ok;
}
