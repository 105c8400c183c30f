/* The tables by which PD follows the equilibrium path from cycle to cycle. See bc-extract(1) and
 * pd-run(1). Each function that returns a table gives it to the caller, and whatever a reader fills
 * must be freed also after a failure. */
#ifndef PUMPD_FORMATS_TABLES_PATH_TABLES_H
#define PUMPD_FORMATS_TABLES_PATH_TABLES_H

#include "formats/stream/table_list.h"
#include "lib/base/table.h"
#include "lib/couple/exchange.h"

/* Those that hold a struct damage, and those of a struct surroundings. */
#define DAMAGE_TABLES "notches,weakened,path"
#define SURROUND_TABLES "exterior,collar,readings"

struct table *weakened_table(struct weakened_bonds bonds);
bool weakened_from_table(const struct table *table, struct weakened_bonds *bonds,
                         struct error *err);

struct table *path_table(const struct damage *damage);

/* Whether PD has begun to follow the path. */
bool tables_have_path(const struct table_list *tables);

/* As a cycle's last tool has left it. */
bool damage_from_tables(const struct table_list *tables, const struct problem *problem,
                        struct damage *damage, struct error *err);

/* For a new cycle: the same, unless the stream's cracks are no longer the ones that it shows. */
bool damage_for_cracks(const struct table_list *tables, const struct problem *problem,
                       const struct polylines *cracks, struct damage *damage, struct error *err);

enum { SURROUND_TABLE_COUNT = 3 };
void surround_tables(const struct surroundings *outside, const struct problem *problem,
                     struct table *tables[SURROUND_TABLE_COUNT]);
bool surround_from_tables(const struct table_list *tables, const struct problem *problem,
                          size_t collar_count, struct surroundings *outside, struct error *err);

/* It has the columns of `response`, and then fracture and work. */
struct table *increments_table(struct curve_rows rows, const struct table *response);

/* The forces are for the whole thickness. */
struct table *forces_table(const struct feedback *feedback, double thickness);
struct table *opening_table(const struct feedback *feedback);

/* From `forces` and `opening`, as far as present. */
bool feedback_from_tables(const struct table_list *tables, double thickness,
                          struct feedback *feedback, struct error *err);

struct table *exchange_table(struct progress progress);
struct progress progress_from_table(const struct table *table);

#endif
