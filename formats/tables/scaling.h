/* How the tables of a static cycle depend on the load, where all loads scale and PD is idle. */
#ifndef PUMPD_FORMATS_TABLES_SCALING_H
#define PUMPD_FORMATS_TABLES_SCALING_H

#include "lib/base/table.h"

/* A copy of a table from the load `from`, as it is at the load `to`. The caller frees it. */
struct table *table_at_load(const struct table *table, double from, double to);

#endif
