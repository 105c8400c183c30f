#include "formats/case/case_builder.h"

struct polyline statement_polyline(const struct statement *s)
{
    struct polyline line = {0};
    for (size_t k = 0; k < s->count / 2; k++)
        polyline_add(&line, statement_point(s, k));
    return line;
}

enum keyword statement_role(const struct statement *s)
{
    return s->keyword == KEYWORD_RECTANGLE || s->keyword == KEYWORD_CIRCLE ? KEYWORD_POLYGON
                                                                           : s->keyword;
}

struct statement builder_first(const struct builder *b, enum keyword keyword)
{
    struct statement found = {.keyword = keyword};
    for (const struct statement *s = b->end; s != b->statements;)
        if (statement_role(--s) == keyword)
            found = *s;
    *b->line = found.line;
    return found;
}

const struct statement *builder_find(const struct builder *b, enum keyword keyword, size_t skip)
{
    for (const struct statement *s = b->statements; s != b->end; s++)
        if (s->keyword == keyword && skip-- == 0)
            return s;
    return NULL;
}
