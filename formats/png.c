#include "formats/png.h"

#include "lib/base/memory.h"

enum { FILTER_UP = 2, TRUE_COLOUR = 2 };

static void put_big_endian(unsigned char *to, size_t value)
{
    for (size_t k = 0; k < 4; k++)
        to[k] = (unsigned char)(value >> (24 - 8 * k));
}

static void write_chunk(struct sink *sink, const char type[4], const unsigned char *data,
                        size_t length)
{
    unsigned char number[4];
    put_big_endian(number, length);
    sink_bytes(sink, number, 4);
    sink_bytes(sink, type, 4);
    sink_bytes(sink, data, length);
    put_big_endian(number, crc32(crc32(0, (const unsigned char *)type, 4), data, (unsigned)length));
    sink_bytes(sink, number, 4);
}

bool png_write(struct sink *sink, const struct canvas *canvas, struct error *err)
{
    const size_t line = 1 + 3 * canvas->width;
    unsigned char header[13] = {[8] = 8, [9] = TRUE_COLOUR}, *raw = allocate(canvas->height, line);
    for (size_t y = 0; y < canvas->height; y++) {
        unsigned char *to = raw + y * line;
        *to++ = FILTER_UP;
        for (size_t x = 0; x < canvas->width; x++) {
            const struct colour own = canvas->pixels[y * canvas->width + x],
                                above = y ? canvas->pixels[(y - 1) * canvas->width + x]
                                          : (struct colour){0, 0, 0};
            *to++ = (unsigned char)(own.red - above.red);
            *to++ = (unsigned char)(own.green - above.green);
            *to++ = (unsigned char)(own.blue - above.blue);
        }
    }
    uLongf length = compressBound(canvas->height * line);
    unsigned char *packed = allocate(length, 1);
    const bool ok = compress(packed, &length, raw, canvas->height * line) == Z_OK ||
                    FAIL(err, "cannot compress the picture");
    put_big_endian(header, canvas->width);
    put_big_endian(header + 4, canvas->height);
    if (ok) {
        sink_text(sink, "\x89PNG\r\n\x1a\n");
        write_chunk(sink, "IHDR", header, sizeof header);
        write_chunk(sink, "IDAT", packed, length);
        write_chunk(sink, "IEND", header, 0);
    }
    free(raw);
    free(packed);
    return ok;
}
