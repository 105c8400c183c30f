/* The table `facets`: the state of contact in PD, for the user and for a run that continues.
 * Slip and shear have the sign of K_II here, which is the opposite of a facet's own. */
#ifndef PUMPD_FORMATS_TABLES_FACET_TABLE_H
#define PUMPD_FORMATS_TABLES_FACET_TABLE_H

#include "lib/base/table.h"
#include "lib/pd/pd.h"

struct table *facets_table(void);

/* Appends the facets of a body with contact; of one that is split over ranks, its own. */
void facets_to_table(struct table *table, const struct pd *pd, size_t window);

/* Gives each facet the history of the row at its place, if there is one. `table` may be NULL. */
bool facets_from_table(const struct table *table, struct pd *pd, struct error *err);

#endif
