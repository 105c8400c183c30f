/* Text files as people save them, reduced to one plain form. */
#ifndef PUMPD_FORMATS_IO_TEXT_H
#define PUMPD_FORMATS_IO_TEXT_H

#include "formats/io/source.h"

enum { CASE_LIMIT = 16 << 20, DATA_LIMIT = 1 << 30 }; /* bytes */

/* Decodes UTF-8, UTF-16, UTF-32 or Windows-1252. The result, which the caller frees, is UTF-8 with
 * newlines alone. NULL on failure. */
char *text_decode(const struct buffer *raw, const char *name, struct error *err);

/* The same for the rest of a source, or for a file. */
char *text_read(struct source *source, size_t limit, struct error *err);
char *text_read_file(const char *path, size_t limit, struct error *err);

/* Puts ASCII in place of typographic spaces, minus signs and quotes. Returns `text`. */
char *text_simplify(char *text);

/* Where a byte of the simplified text stands in the text as it was typed. */
size_t text_offset_as_typed(const char *typed, size_t simplified_offset);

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
