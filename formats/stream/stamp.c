#include "formats/stream/stamp.h"

#include <math.h>
#include <string.h>

static const char CYCLE[] = "cycle", SERIAL[] = "serial";

/* Far more than a run makes, and within any size_t. */
static const double MAX_COUNT = 1e9;

static bool is_count(double value)
{
    return value >= 1 && value <= MAX_COUNT && value == floor(value);
}

struct stamp stamp_of(const struct table *table)
{
    const double cycle = table_get(table, CYCLE, 0), serial = table_get(table, SERIAL, 0);
    if (!is_count(cycle) || !is_count(serial))
        return (struct stamp){0, 0};
    return (struct stamp){(size_t)cycle, (size_t)serial};
}

bool stamp_precedes(struct stamp one, struct stamp other)
{
    if (!one.cycle || !other.cycle)
        return false;
    return one.cycle == other.cycle ? one.serial < other.serial : one.cycle < other.cycle;
}

void stamp_table(struct table *table, struct stamp stamp)
{
    size_t kept = 0;
    for (size_t a = 0; a < table->attribute_count; a++) {
        const char *name = table->attributes[a].name;
        if (strcmp(name, CYCLE) != 0 && strcmp(name, SERIAL) != 0)
            table->attributes[kept++] = table->attributes[a];
    }
    table->attribute_count = kept;

    if (stamp.cycle && kept + 2 <= MAX_ATTRIBUTES) {
        table_set(table, CYCLE, (double)stamp.cycle);
        table_set(table, SERIAL, (double)stamp.serial);
    }
}

static size_t own_rank(struct stamper *stamper, const struct table *table)
{
    for (size_t k = 0; k < stamper->count; k++)
        if (strcmp(stamper->own[k].name, table->name) == 0)
            return k + 1;

    struct own_table added;
    memcpy(added.name, table->name, NAME_SIZE);
    APPEND(stamper->own, stamper->count, added);
    return stamper->count;
}

void stamper_pass(struct stamper *stamper, struct table *table)
{
    const struct stamp after = stamper->after;
    if (after.cycle)
        stamp_table(table, (struct stamp){after.cycle, after.serial + own_rank(stamper, table)});
}

void stamper_free(struct stamper *stamper)
{
    free(stamper->own);
    *stamper = (struct stamper){0};
}
