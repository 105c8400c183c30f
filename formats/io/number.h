/* Numbers as text. The programs never set a locale, so the decimal mark is always a point. */
#ifndef PUMPD_FORMATS_IO_NUMBER_H
#define PUMPD_FORMATS_IO_NUMBER_H

#include <stdbool.h>

enum { NUMBER_SIZE = 32 };

/* Reads all of `text` as a finite decimal number; Fortran's 1.0D+03 is one. */
bool number_parse(const char *text, double *value);

/* The same with a comma as the decimal mark. */
bool number_parse_comma(const char *text, double *value);

/* Whether `mark` in the text could as well group thousands, as in 1,250. */
bool number_may_be_grouped(const char *text, char mark);

/* The fewest digits, of 15 to 17, that read back as the same double. Returns `text`. */
const char *number_format(double value, char text[NUMBER_SIZE]);

#endif
