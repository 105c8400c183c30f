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
