/* The fields of an MSH file, which are the same in its ASCII and its binary form.
 *
 * The first fault sticks: it sets the error and `failed`, and every later field reads as 0. So a
 * caller reads a record straight through, and its loops test `failed`. */
#ifndef PUMPD_FORMATS_MESH_GMSH_SCAN_H
#define PUMPD_FORMATS_MESH_GMSH_SCAN_H

#include "lib/base/report.h"

#include <stddef.h>

enum { LINE_SIZE = 256 }; /* enough for a section's or a group's name */

/* Borrows the bytes, which a zero byte must follow, and the error. */
struct scan {
    const char *begin, *at, *end;
    bool binary; /* whether the next field is; a binary file has some in ASCII */
    bool big_endian;
    size_t size_width; /* the bytes of a binary size_t */
    bool failed;
    struct error *err;
};

/* Records a fault, unless there is one already. */
#define SCAN_FAIL(scan, ...) ((scan)->failed = (scan)->failed || !FAIL((scan)->err, __VA_ARGS__))

/* The format's int, size_t and double. */
long scan_int(struct scan *scan);
size_t scan_size(struct scan *scan);
double scan_real(struct scan *scan);
void scan_skip_ints(struct scan *scan, size_t count);
void scan_skip_reals(struct scan *scan, size_t count);

/* Copies the rest of the line without the blanks round it, cut to fit, and moves to the next. */
void scan_line(struct scan *scan, char *line, size_t size);

/* Moves to the next line, where fields are in ASCII. */
void scan_end_record(struct scan *scan);

/* Moves past the line $EndNAME. With `at_once`, only white space may come before it. */
void scan_end_section(struct scan *scan, const char *name, bool at_once);

/* The number of the line that the scan has reached. */
size_t scan_line_number(const struct scan *scan);

#endif
