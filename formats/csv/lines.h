/* Polylines in a user's table: a point or a segment to a row. See "Files of points" in
 * pumpd-case(5). */
#ifndef PUMPD_FORMATS_CSV_LINES_H
#define PUMPD_FORMATS_CSV_LINES_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

enum line_form {
    LINES_OPEN,  /* any number of them, each of two points or more */
    LINES_DRAWN, /* the same, or single points */
    LINES_RING   /* one, of all the points */
};

/* Adds the file's lines to `lines`, which the caller frees. After a failure it has added none. */
bool lines_read_file(const char *path, enum line_form form, struct polylines *lines,
                     struct error *err);

/* The same for text from text_read, which it changes. */
bool lines_parse(char *text, const char *name, enum line_form form, struct polylines *lines,
                 struct error *err);

#endif
