#include "formats/csv/decimal_marks.h"

#include "formats/io/number.h"

#include <stdio.h>
#include <string.h>

void decimal_marks_add(struct decimal_marks *marks, const char *cell, size_t line)
{
    const char *mark = strpbrk(cell, ".,");
    if (!mark)
        return;

    struct mark_use *use = *mark == '.' ? &marks->point : &marks->comma;
    if (!number_may_be_grouped(cell, *mark)) {
        use->sure_line = use->sure_line ? use->sure_line : line;
    } else if (!use->doubtful_line) {
        use->doubtful_line = line;
        snprintf(use->doubtful_cell, sizeof use->doubtful_cell, "%s", cell);
    }
}

static bool fail_doubtful(const struct mark_use *use, const struct sheet *sheet, struct error *err)
{
    return FAIL(err,
                "%s:%zu: '%c' in '%s' may be a decimal mark or group thousands; write the number "
                "so that it shows, such as with an exponent",
                sheet->name, use->doubtful_line, *strpbrk(use->doubtful_cell, ".,"),
                use->doubtful_cell);
}

bool decimal_marks_check(const struct decimal_marks *marks, const struct sheet *sheet,
                         struct error *err)
{
    /* Semicolons are the delimiter of the countries that group thousands by points. */
    const bool point_by_default = sheet->rows.delimiter != ';' && !marks->comma.doubtful_line;
    const bool point_settled =
        (marks->point.sure_line || point_by_default) && !marks->comma.sure_line;
    const bool comma_settled = marks->comma.sure_line && !marks->point.sure_line;

    if (marks->comma.doubtful_line && !comma_settled)
        return fail_doubtful(&marks->comma, sheet, err);
    if (marks->point.doubtful_line && !point_settled)
        return fail_doubtful(&marks->point, sheet, err);
    return true;
}
