/* One line of a case file: its grammar, its keys and their ranges. See pumpd-case(5). */
#ifndef PUMPD_FORMATS_CASE_STATEMENT_H
#define PUMPD_FORMATS_CASE_STATEMENT_H

#include "formats/io/source.h"

enum keyword {
    KEYWORD_MATERIAL,
    KEYWORD_RECTANGLE,
    KEYWORD_CIRCLE,
    KEYWORD_POLYGON,
    KEYWORD_MESH,
    KEYWORD_HOLE,
    KEYWORD_ARC,
    KEYWORD_FILLET,
    KEYWORD_CRACK,
    KEYWORD_SYMMETRY,
    KEYWORD_FIX,
    KEYWORD_TRACTION,
    KEYWORD_FORCE,
    KEYWORD_PRESSURE,
    KEYWORD_PIN,
    KEYWORD_BODY,
    KEYWORD_PROBE,
    KEYWORD_GAUGE,
    KEYWORD_PATH,
    KEYWORD_LOAD,
    KEYWORD_STOP,
    KEYWORD_WINDOW,
    KEYWORD_PUM,
    KEYWORD_PD,
    KEYWORD_GROWTH,
    KEYWORD_FATIGUE,
    KEYWORD_BLOCK,
    KEYWORD_CONTACT,
    KEYWORD_NONE,
};

enum { MAX_KEYS = 15 };

/* The runs in which a line or a key has an effect. The grammar gives each its scope, and scope.c
 * tells of those that a case gives outside it. */
enum scope {
    SCOPE_ALL,
    SCOPE_STATICS,
    SCOPE_DYNAMICS,
    SCOPE_FATIGUE,
    SCOPE_BY_K,
    SCOPE_BY_PD,
    SCOPE_FREE_EXTENT,
    SCOPE_WINDOWS,
    SCOPE_PAPERS_LAW,
    SCOPE_FORMULA,
    SCOPE_WALKER,
    SCOPE_FORMAN,
    SCOPE_ONE_CYCLE,
};

/* Owns `numbers` and `file`. */
struct statement {
    enum keyword keyword; /* KEYWORD_NONE for a blank line or a comment */
    size_t line;
    bool circle; /* of a hole */
    size_t count;
    double *numbers;
    char *file; /* of a table, whose rows are read into `numbers` */
    bool given[MAX_KEYS], overridden[MAX_KEYS];
    double values[MAX_KEYS]; /* a choice is its position in the list */
};

const char *keyword_name(enum keyword keyword);
enum scope keyword_scope(enum keyword keyword);

/* Of the key that has this place in a statement's arrays. */
const char *key_name(enum keyword keyword, size_t key);
enum scope key_scope(enum keyword keyword, size_t key);

bool keyword_parse(const char *word, enum keyword *keyword, struct error *err);

/* Destroys the text. The statement must be freed also after a failure. */
bool statement_parse(char *text, struct statement *statement, struct error *err);
void statement_free(struct statement *statement);

/* Sets a key, or replaces its value. The second also notes that an override did so. */
bool statement_set(struct statement *statement, const char *key, const char *value,
                   struct error *err);
bool statement_override(struct statement *statement, const char *key, const char *value,
                        struct error *err);
double statement_get(const struct statement *statement, const char *key, double fallback);
bool statement_has(const struct statement *statement, const char *key);

/* Adds the statement to `text` in standard spelling, with every digit and no line ending. */
void statement_format(const struct statement *statement, struct buffer *text);

#endif
