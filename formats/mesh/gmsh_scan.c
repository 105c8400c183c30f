#include "formats/mesh/gmsh_scan.h"

#include "formats/io/text.h"
#include "lib/base/memory.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { INT_WIDTH = 4, LONGEST_MARKER = 80 };

/* A tag or a count up to this is exact in a double. */
static const double LARGEST_WHOLE = 9e15;

static const char white_space[] = " \t\r\n";

static uint64_t binary_field(struct scan *scan, size_t width)
{
    if ((size_t)(scan->end - scan->at) < width)
        SCAN_FAIL(scan, "the mesh is cut short");
    if (scan->failed)
        return 0;

    uint64_t bits = 0;
    for (size_t k = 0; k < width; k++)
        bits = bits << 8 | (unsigned char)scan->at[scan->big_endian ? k : width - 1 - k];
    scan->at += width;
    return bits;
}

static double ascii_field(struct scan *scan)
{
    if (scan->failed)
        return 0;
    scan->at += strspn(scan->at, white_space);

    char *end;
    const double value = strtod(scan->at, &end);
    if (scan->at == scan->end)
        SCAN_FAIL(scan, "the mesh is cut short");
    else if (end == scan->at || !strchr(white_space, *end))
        SCAN_FAIL(scan, "expected a number, not '%.*s'",
                  (int)least(strcspn(scan->at, white_space), LONGEST_MARKER), scan->at);
    else
        scan->at = end;
    return value;
}

static double checked_whole(struct scan *scan, double value, double low, double high)
{
    if (!(value >= low && value <= high) || value != floor(value))
        SCAN_FAIL(scan, "%g stands where a tag or a count belongs", value);
    return scan->failed ? 0 : value;
}

long scan_int(struct scan *scan)
{
    const double value =
        scan->binary ? (double)(int32_t)binary_field(scan, INT_WIDTH) : ascii_field(scan);
    return (long)checked_whole(scan, value, INT32_MIN, INT32_MAX);
}

size_t scan_size(struct scan *scan)
{
    const double value =
        scan->binary ? (double)binary_field(scan, scan->size_width) : ascii_field(scan);
    return (size_t)checked_whole(scan, value, 0, fmin(LARGEST_WHOLE, (double)SIZE_MAX));
}

double scan_real(struct scan *scan)
{
    double value;
    if (scan->binary) {
        const uint64_t bits = binary_field(scan, sizeof bits);
        memcpy(&value, &bits, sizeof value);
    } else {
        value = ascii_field(scan);
    }
    return scan->failed ? 0 : value;
}

void scan_skip_ints(struct scan *scan, size_t count)
{
    for (size_t k = 0; k < count && !scan->failed; k++)
        scan_int(scan);
}

void scan_skip_reals(struct scan *scan, size_t count)
{
    for (size_t k = 0; k < count && !scan->failed; k++)
        scan_real(scan);
}

static void next_line(struct scan *scan)
{
    const char *newline = memchr(scan->at, '\n', (size_t)(scan->end - scan->at));
    scan->at = newline ? newline + 1 : scan->end;
}

void scan_line(struct scan *scan, char *line, size_t size)
{
    const char *start = scan->at + strspn(scan->at, " \t");
    snprintf(line, size, "%.*s", (int)least(strcspn(start, "\r\n"), size), start);
    text_trim(line);
    if (!scan->failed)
        next_line(scan);
}

void scan_end_record(struct scan *scan)
{
    if (!scan->binary && !scan->failed)
        next_line(scan);
}

void scan_end_section(struct scan *scan, const char *name, bool at_once)
{
    char marker[LONGEST_MARKER];
    snprintf(marker, sizeof marker, "$End%s", name);

    while (!scan->failed) {
        scan->at += strspn(scan->at, white_space);
        if (strncasecmp(scan->at, marker, strlen(marker)) == 0) {
            next_line(scan);
            return;
        }
        if (scan->at == scan->end)
            SCAN_FAIL(scan, "the mesh is cut short before %s", marker);
        else if (at_once)
            SCAN_FAIL(scan, "$%s holds more than its counts say", name);
        else
            scan->at++;
    }
}

size_t scan_line_number(const struct scan *scan)
{
    size_t line = 1;
    for (const char *c = scan->begin; c < scan->at; c++)
        line += *c == '\n';
    return line;
}
