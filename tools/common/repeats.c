#include "tools/common/repeats.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

enum { MAX_KINDS = 16, FEW = 3 };

static struct kind {
    size_t count;
    char first[FEW][MESSAGE_SIZE];
} kinds[MAX_KINDS];
static size_t kind_count;

static const char *after_number(const char *text)
{
    const bool is_number = isdigit((unsigned char)text[*text == '-']);
    return is_number ? text + strspn(text, "0123456789.e+-") : text;
}

static bool are_of_one_kind(const char *one, const char *other)
{
    for (;; one++, other++) {
        one = after_number(one);
        other = after_number(other);
        if (*one != *other || !*one)
            return *one == *other;
    }
}

bool repeats_hold(const char *warning)
{
    size_t k = 0;
    while (k < kind_count && !are_of_one_kind(kinds[k].first[0], warning))
        k++;
    if (k == MAX_KINDS)
        return false;

    if (k == kind_count)
        kinds[kind_count++].count = 0;
    if (kinds[k].count < FEW)
        snprintf(kinds[k].first[kinds[k].count], MESSAGE_SIZE, "%s", warning);
    kinds[k].count++;
    return true;
}

void repeats_release(void (*tell)(const char *warning))
{
    for (const struct kind *kind = kinds; kind != kinds + kind_count; kind++) {
        if (kind->count > FEW) {
            char text[MESSAGE_SIZE];
            snprintf(text, sizeof text, "%.700s (and %zu more of this kind)", kind->first[0],
                     kind->count - 1);
            tell(text);
            continue;
        }
        for (size_t n = 0; n < kind->count; n++)
            tell(kind->first[n]);
    }
    kind_count = 0;
}
