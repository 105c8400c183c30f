/* The age of a table. A tool stamps those that it makes with the attributes cycle and serial, so
 * that their place in the stream does not matter. See pumpd-stream(5). */
#ifndef PUMPD_FORMATS_STREAM_STAMP_H
#define PUMPD_FORMATS_STREAM_STAMP_H

#include "lib/base/table.h"

/* Both count from 1, and are 0 for a table without a stamp. */
struct stamp {
    size_t cycle;  /* over the whole run; each PUM solve begins one */
    size_t serial; /* of the table in its cycle; its frames share one */
};

struct stamp stamp_of(const struct table *table);

/* False unless both are stamps. */
bool stamp_precedes(struct stamp one, struct stamp other);

/* Replaces the table's stamp by one after its other attributes. A stamp of zeros, or a lack of
 * room, leaves it without one. */
void stamp_table(struct table *table, struct stamp stamp);

/* Stamps a tool's own tables as they are written. Zeroed, it leaves them as they are. Owns the
 * array. */
struct stamper {
    struct stamp after; /* their cycle, and the serial before their first */
    size_t count;
    struct own_table {
        char name[NAME_SIZE];
    } * own; /* in the order in which they first came */
};

void stamper_pass(struct stamper *stamper, struct table *table);
void stamper_free(struct stamper *stamper);

#endif
