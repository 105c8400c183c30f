/* The run's history: the tables `history`, `curve` and `summary`. */
#ifndef PUMPD_TOOLS_ENRICH_UPDATE_HISTORY_H
#define PUMPD_TOOLS_ENRICH_UPDATE_HISTORY_H

#include "formats/tables/loop_tables.h"
#include "lib/couple/conclude.h"
#include "tools/common/filter.h"

/* Borrows everything. */
struct closed_cycle {
    struct cycle done, next;
    bool is_new; /* else the stream has been through enrich-update before */
    struct entry entry;
    const struct polylines *cracks; /* as the cycle leaves them */
    const struct cycle_report *report;
};

/* Writes those tables, with the cycle's PUM solve if its entry counts. */
bool history_write(struct filter *filter, const struct closed_cycle *closed, struct error *err);

/* Prints what those of the input say, on standard output. */
bool verdict_print(const struct invocation *call, struct error *err);

#endif
