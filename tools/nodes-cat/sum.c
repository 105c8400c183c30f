#include "tools/nodes-cat/sum.h"

#include <inttypes.h>
#include <string.h>

/* POSIX defines the sum as the remainder by this polynomial of the bytes, and then of their count.
 */
static const uint32_t POLYNOMIAL = 0x04C11DB7;

static uint32_t with_byte(uint32_t remainder, unsigned char byte)
{
    remainder ^= (uint32_t)byte << 24;
    for (int bit = 0; bit < 8; bit++)
        remainder = (remainder << 1) ^ (remainder >> 31 ? POLYNOMIAL : 0);
    return remainder;
}

static uint32_t checksum(const char *text, size_t length)
{
    uint32_t remainder = 0;
    for (size_t k = 0; k < length; k++)
        remainder = with_byte(remainder, (unsigned char)text[k]);
    for (size_t rest = length; rest; rest >>= 8)
        remainder = with_byte(remainder, (unsigned char)rest);
    return ~remainder;
}

bool sum_print(const char *path, const char *output, struct error *err)
{
    struct source source = {0};
    struct buffer text = {0};
    struct sink sink = {0};
    const bool ok = source_open(&source, path, err) &&
                    source_rest(&source, SIZE_MAX / 2, &text, err) &&
                    sink_open(&sink, output, SINK_TEXT, err);
    if (ok) {
        const char *before = text.bytes ? strstr(text.bytes, "\n# table ") : NULL;
        const char *tables = before ? before + 1 : "";
        sink_print(&sink, "%" PRIu32 " %zu\n", checksum(tables, strlen(tables)), strlen(tables));
    }
    source_close(&source);
    free(text.bytes);
    return sink_close(&sink, ok, err);
}
