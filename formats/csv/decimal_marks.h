/* What the numbers of a table show of its decimal mark. Alone, 1,250 and 210.000 have two readings
 * that differ by a factor of 1000; another cell of the table, such as 0,25, may settle which. */
#ifndef PUMPD_FORMATS_CSV_DECIMAL_MARKS_H
#define PUMPD_FORMATS_CSV_DECIMAL_MARKS_H

#include "formats/csv/sheet.h"

struct mark_use {
    size_t sure_line;     /* the first line where it can only be a decimal mark, or 0 */
    size_t doubtful_line; /* the first where it could as well group thousands, or 0 */
    char doubtful_cell[NAME_SIZE];
};

/* Starts zeroed. */
struct decimal_marks {
    struct mark_use point, comma;
};

/* Takes note of a cell that is a number. */
void decimal_marks_add(struct decimal_marks *marks, const char *cell, size_t line);

/* Fails if a number has two readings, and the table settles neither. */
bool decimal_marks_check(const struct decimal_marks *marks, const struct sheet *sheet,
                         struct error *err);

#endif
