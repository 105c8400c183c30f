/* The tables that pum-solve writes, and the solution back from them. See pum-solve(1).
 * Each function that returns a table gives it to the caller. */
#ifndef PUMPD_FORMATS_TABLES_PUM_TABLES_H
#define PUMPD_FORMATS_TABLES_PUM_TABLES_H

#include "formats/stream/input.h"
#include "lib/pum/pum.h"

/* Each patch's cell, pieces and tip: `patches`, or `enrichment`. */
struct table *patches_table(const char *name, const struct space *space);

/* The space of such a table, which must be freed also after a failure. */
bool space_from_table(const struct table *patches, const struct problem *problem,
                      const struct polylines *cracks, struct space *space, struct error *err);

/* `coefficients`, or `start`: the state with which a dynamic step began. */
struct table *coefficients_table(const char *name, const struct solution *solution);
struct table *field_table(const struct solution *solution);

/* The field's columns and `volume`, on an even grid over the material in a box. */
struct table *grid_table(const struct solution *solution, struct box box, double step);
struct table *tips_table(const struct solution *solution, const struct results *results);
struct table *faces_table(const struct solution *solution, const struct pressing *pressing);
struct table *probes_table(const struct solution *solution);
struct table *reactions_table(const struct solution *solution, const struct results *results);

/* One row that sums the solve up. `energy` is NULL in statics. Its attribute `history` is the first
 * of the columns that also go into the loop's history. */
struct table *response_table(const struct solution *solution, const struct results *results,
                             const struct energy *energy);
struct energy energy_from_table(const struct table *response);

/* The table `energy` of a dynamic solve, with no rows; and a row for the present time. */
struct table *energy_history_table(void);
void energy_history_add(struct table *table, const struct dynamics *dynamics);

/* From `solved-cracks`, `patches` and the coefficients of that name. The solution must be freed
 * also after a failure. */
bool solution_from_tables(const struct table_list *tables, const char *name,
                          const struct problem *problem, struct solution *solution,
                          struct error *err);

#endif
