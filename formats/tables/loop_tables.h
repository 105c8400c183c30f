/* The tables through which the tools of a cycle tell each other what they did.
 * Each function that returns a table gives it to the caller, and whatever a reader fills must be
 * freed also after a failure. */
#ifndef PUMPD_FORMATS_TABLES_LOOP_TABLES_H
#define PUMPD_FORMATS_TABLES_LOOP_TABLES_H

#include "formats/stream/input.h"
#include "formats/tables/tables.h"
#include "lib/couple/plan.h"

struct table *sites_table(struct sites sites, double load);
bool sites_from_table(const struct table *table, struct sites *sites, struct error *err);

/* `seeds`, as bc-extract planned them; or `zones`, as pd-run passes them on. */
struct table *seeds_table(const char *name, struct seeds seeds);
bool seeds_from_table(const struct table *table, struct seeds *seeds, struct error *err);

/* Its attributes hold the coupling and how far PD is to go. `ran` adds each window's ending. */
struct table *windows_table(const struct plan *plan, const struct problem *problem, bool ran);

/* From `windows` and `seeds`, as far as present. */
bool plan_from_tables(const struct table_list *tables, struct plan *plan, struct error *err);

struct table *status_table(struct cycle cycle);

/* The first cycle if the table is NULL. */
bool cycle_from_table(const struct table *table, struct cycle *cycle, struct error *err);

#endif
