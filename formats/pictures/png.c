/* An animation's chunks are IHDR, acTL, IDAT, then fcTL and fdAT for each frame, and IEND. As no
 * fcTL comes before IDAT, that picture is only for viewers that cannot animate. */
#include "formats/pictures/png.h"

#include "lib/base/memory.h"

enum { FILTER_UP = 2, BIT_DEPTH = 8, TRUE_COLOUR = 2 };

/* How long a frame and the last frame stay, in hundredths of a second. */
enum { FRAME_DELAY = 20, LAST_DELAY = 200, HUNDREDTHS = 100 };

/* A chunk's data. */
struct bytes {
    unsigned char *data;
    size_t length;
};

/* Appends a big-endian number of `size` bytes; there must be room. */
static void put(struct bytes *to, size_t value, size_t size)
{
    while (size--)
        to->data[to->length++] = (unsigned char)(value >> (8 * size));
}

static void write_number(struct sink *sink, size_t value)
{
    unsigned char data[4];
    put(&(struct bytes){data, 0}, value, sizeof data);
    sink_bytes(sink, data, sizeof data);
}

static void write_chunk(struct sink *sink, const char type[4], struct bytes bytes)
{
    const uLong type_sum = crc32(0, (const unsigned char *)type, 4);
    write_number(sink, bytes.length);
    sink_bytes(sink, type, 4);
    sink_bytes(sink, bytes.data, bytes.length);
    write_number(sink, crc32(type_sum, bytes.data, (unsigned)bytes.length));
}

/* Each row as its difference from the row above. The caller frees the data. */
static struct bytes filter_rows(const struct canvas *canvas)
{
    struct bytes rows = {allocate(canvas->height, 1 + 3 * canvas->width), 0};
    unsigned char *to = rows.data;
    for (size_t y = 0; y < canvas->height; y++) {
        *to++ = FILTER_UP;
        for (size_t x = 0; x < canvas->width; x++) {
            const struct colour own = canvas->pixels[y * canvas->width + x];
            const struct colour above =
                y ? canvas->pixels[(y - 1) * canvas->width + x] : (struct colour){0, 0, 0};
            *to++ = (unsigned char)(own.red - above.red);
            *to++ = (unsigned char)(own.green - above.green);
            *to++ = (unsigned char)(own.blue - above.blue);
        }
    }
    rows.length = (size_t)(to - rows.data);
    return rows;
}

/* As IDAT if `sequence` is NULL; else as fdAT, which takes the next of those numbers. */
static bool write_pixels(struct sink *sink, const struct canvas *canvas, size_t *sequence,
                         struct error *err)
{
    const struct bytes rows = filter_rows(canvas);
    uLongf length = compressBound(rows.length);
    struct bytes packed = {allocate(4 + length, 1), 0};
    if (sequence)
        put(&packed, (*sequence)++, 4);

    const int level = sequence ? Z_BEST_SPEED : Z_DEFAULT_COMPRESSION;
    const bool ok =
        compress2(packed.data + packed.length, &length, rows.data, rows.length, level) == Z_OK;
    packed.length += length;
    if (ok)
        write_chunk(sink, sequence ? "fdAT" : "IDAT", packed);

    free(rows.data);
    free(packed.data);
    return ok || FAIL(err, "cannot compress the picture");
}

static void write_header(struct sink *sink, const struct canvas *canvas)
{
    unsigned char data[13];
    struct bytes header = {data, 0};
    put(&header, canvas->width, 4);
    put(&header, canvas->height, 4);
    put(&header, BIT_DEPTH, 1);
    put(&header, TRUE_COLOUR, 1);
    put(&header, 0, 3); /* the standard compression and filters, and no interlace */

    sink_text(sink, "\x89PNG\r\n\x1a\n");
    write_chunk(sink, "IHDR", header);
}

static void write_animation_control(struct sink *sink, size_t frame_count)
{
    unsigned char data[8];
    struct bytes control = {data, 0};
    put(&control, frame_count, 4);
    put(&control, 0, 4); /* it plays for ever */
    write_chunk(sink, "acTL", control);
}

static void write_frame_control(struct sink *sink, const struct canvas *canvas, size_t sequence,
                                size_t delay)
{
    unsigned char data[26];
    struct bytes control = {data, 0};
    put(&control, sequence, 4);
    put(&control, canvas->width, 4);
    put(&control, canvas->height, 4);
    put(&control, 0, 4); /* the offsets in x and y */
    put(&control, 0, 4);
    put(&control, delay, 2);
    put(&control, HUNDREDTHS, 2);
    put(&control, 0, 2); /* nothing is disposed of or blended: the frame replaces all */
    write_chunk(sink, "fcTL", control);
}

bool png_write(struct sink *sink, const struct canvas *frames, size_t count, struct error *err)
{
    const bool animated = count > 1;
    write_header(sink, &frames[0]);
    if (animated)
        write_animation_control(sink, count);
    bool ok = write_pixels(sink, &frames[count - 1], NULL, err);

    size_t sequence = 0;
    for (size_t f = 0; ok && animated && f < count; f++) {
        write_frame_control(sink, &frames[f], sequence++, f + 1 < count ? FRAME_DELAY : LAST_DELAY);
        ok = write_pixels(sink, &frames[f], &sequence, err);
    }

    unsigned char nothing[1] = {0};
    write_chunk(sink, "IEND", (struct bytes){nothing, 0});
    return ok;
}
