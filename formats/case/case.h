/* formats/case: from the text of a case to a problem.
 *
 * Start here. statement.h parses one line, script.h holds them all, and the files case_*.c give
 * them their meaning, with the help of case_builder.h. scope.h tells what is not used, and
 * settings.h reads the table of a sweep. See pumpd-case(5). */
#ifndef PUMPD_FORMATS_CASE_CASE_H
#define PUMPD_FORMATS_CASE_CASE_H

#include "formats/case/statement.h"
#include "lib/model/problem.h"

/* Borrows everything. */
struct case_source {
    const char *name; /* for messages */
    const char *path; /* file= is relative to its folder; NULL forbids file= */
    bool is_standard; /* it comes from a stream, whose tables fit its outline as it stands */
    size_t override_count;
    const char *const *overrides; /* each keyword.key=value */
};

/* Parses the text, which it destroys. `standard` gets the same case as it goes into a stream: line
 * for line, overrides applied and files read in. The problem must be freed also after a failure. */
bool case_parse(char *text, const struct case_source *source, struct problem *problem,
                struct buffer *standard, struct error *err);

/* The meaning of parsed statements. On failure `line` is the line at fault, or 0. `name` is the
 * case's, for remarks, or NULL for none. */
bool case_build(const struct statement *statements, size_t count, const char *name,
                struct problem *problem, size_t *line, struct error *err);

#endif
