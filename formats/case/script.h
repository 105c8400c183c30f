/* The statements of a case, between their parsing and their meaning. */
#ifndef PUMPD_FORMATS_CASE_SCRIPT_H
#define PUMPD_FORMATS_CASE_SCRIPT_H

#include "formats/case/statement.h"
#include "lib/geometry/polyline.h"

/* A statement for each line, blank ones too; those that overrides, files and slits add come last.
 * Owns them. */
struct script {
    size_t count;
    struct statement *items;
};

/* Returns the new statement, which stays in place until the next is added. */
struct statement *script_add(struct script *script, enum keyword keyword, size_t line);

/* Makes the points a statement's numbers. */
void script_set_points(struct statement *statement, const struct polyline *points);

/* Turns the slits of the outline and of the holes into cracks, each with a note. A slit with a load
 * or a support on a face stays as it is, with a warning. `name` is the case's. */
void script_open_slits(struct script *script, const char *name);

#endif
