#include "formats/io/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST = 400 }; /* DBL_MAX written out in full */

static bool parse_with(const char *text, char mark, double *value)
{
    char plain[LONGEST + 1], *end;
    size_t n = 0;
    for (; text[n]; n++) {
        if (n == LONGEST || (text[n] != mark && !strchr("0123456789+-eEdD", text[n])))
            return false;
        plain[n] = text[n];
        if (text[n] == mark)
            plain[n] = '.';
        if (text[n] == 'd' || text[n] == 'D')
            plain[n] = 'e';
    }
    plain[n] = '\0';
    *value = strtod(plain, &end);
    return n > 0 && !*end && isfinite(*value);
}

bool number_parse(const char *text, double *value)
{
    return parse_with(text, '.', value);
}

bool number_parse_comma(const char *text, double *value)
{
    return parse_with(text, ',', value);
}

bool number_may_be_grouped(const char *text, char mark)
{
    static const char digits[] = "0123456789";
    text += *text == '-' || *text == '+';
    const size_t lead = strspn(text, digits);
    return lead >= 1 && lead <= 3 && *text != '0' && text[lead] == mark &&
           strspn(text + lead + 1, digits) == 3 && !text[lead + 4];
}

const char *number_format(double value, char text[NUMBER_SIZE])
{
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
        if (strtod(text, NULL) == value)
            break;
    }
    return text;
}
