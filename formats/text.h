/* Text files as people save them, reduced to one plain form. */
#ifndef PUMPD_FORMATS_TEXT_H
#define PUMPD_FORMATS_TEXT_H

#include "formats/source.h"

enum { CASE_LIMIT = 16 << 20, DATA_LIMIT = 1 << 30 }; /* bytes */

/* Reads the rest of a source in UTF-8, UTF-16, UTF-32 or Windows-1252. The result, which the caller
 * frees, is UTF-8 with newlines alone, and with ASCII for typographic spaces, minus signs and
 * quotes. NULL on failure. */
char *text_read(struct source *source, size_t limit, struct error *err);
char *text_read_file(const char *path, size_t limit, struct error *err);

/* Cuts the next line off *rest, in place; NULL after the last. */
char *text_next_line(char **rest);

/* Cuts white space off both ends, in place. */
char *text_trim(char *text);

bool text_ends_with(const char *text, const char *end);

/* The position of `word` in a list such as "ramp|step", in any letter case; -1 if absent. */
int text_choose(const char *word, const char *choices);

/* Fails with "unknown KIND 'word'", the likeliest of the choices, and the full list. */
bool text_fail_unknown(const char *kind, const char *word, const char *choices, struct error *err);

#endif
