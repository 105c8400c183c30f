/* What the steps of case_build share. */
#ifndef PUMPD_FORMATS_CASE_CASE_BUILDER_H
#define PUMPD_FORMATS_CASE_CASE_BUILDER_H

#include "formats/case/statement.h"
#include "lib/model/problem.h"

/* Borrows everything. A step that fails leaves the line at fault in `line`, or 0. */
struct builder {
    const struct statement *statements, *end;
    struct problem *problem;
    size_t *line;
    const char *name; /* of the case, for remarks; NULL if it has had them */
};

static inline struct vec statement_point(const struct statement *s, size_t k)
{
    return vec(s->numbers[2 * k], s->numbers[2 * k + 1]);
}

/* From the first point to the last. */
static inline struct segment statement_segment(const struct statement *s)
{
    return (struct segment){statement_point(s, 0), statement_point(s, s->count / 2 - 1)};
}

/* The caller frees it. */
struct polyline statement_polyline(const struct statement *s);

/* Its keyword, but KEYWORD_POLYGON for any outline. */
enum keyword statement_role(const struct statement *s);

/* The first statement with a keyword, or an empty one; KEYWORD_POLYGON stands for any outline. */
struct statement builder_first(const struct builder *b, enum keyword keyword);

/* The statement with a keyword that has `skip` others before it, or NULL. */
const struct statement *builder_find(const struct builder *b, enum keyword keyword, size_t skip);

/* The outline, holes, mirrors and cracks; then the loads, supports and gauges. */
bool build_body(const struct builder *b, struct error *err);
bool build_loads(const struct builder *b, struct error *err);

/* The lines growth, path, fatigue and block. It needs the cracks. */
bool build_growth(const struct builder *b, struct error *err);

#endif
