/* The loop's books: `history`, `curve` and `summary`. */
#ifndef PUMPD_TOOLS_ENRICH_UPDATE_HISTORY_H
#define PUMPD_TOOLS_ENRICH_UPDATE_HISTORY_H

#include "formats/tables/loop_tables.h"
#include "lib/crack/advance.h"
#include "tools/common/filter.h"

/* Borrows everything. */
struct booking {
    struct cycle done, next;
    struct entry entry;
    const struct polylines *cracks; /* as the cycle leaves them */
    struct seeds seeds;
    const struct step_record *step; /* of growth by K; else NULL */
};

/* Writes the books, with the cycle's PUM solve if its entry counts. */
bool books_keep(struct filter *filter, const struct booking *booking, struct error *err);

/* Prints what the books of the input say, on standard output. */
bool verdict_print(const struct invocation *call, struct error *err);

#endif
