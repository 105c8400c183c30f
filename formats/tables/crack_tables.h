/* The tables of cracks and their growth.
 * Each function that returns a table gives it to the caller. */
#ifndef PUMPD_FORMATS_TABLES_CRACK_TABLES_H
#define PUMPD_FORMATS_TABLES_CRACK_TABLES_H

#include "formats/stream/input.h"
#include "lib/crack/growth.h"

/* `cracks`; `solved-cracks`, as pum-solve saw them; or `notches`, as pd-run started from them. */
struct table *cracks_table(const char *name, const struct polylines *cracks);

/* Fitted to the body; the case's own if the table is NULL. The caller frees them. */
bool cracks_from_table(const struct table *table, const struct problem *problem,
                       struct polylines *cracks, struct error *err);

/* A checksum of a case and its cracks, by which a table names those that it was made for. */
double cracks_stamp(const struct header *header, const struct polylines *cracks);

struct table *growth_table(const struct growth *growth);

/* `span` is as for branch_speed. */
struct table *tracks_table(const struct growth *growth, double span);

/* From `growth` and, if present, `tracks`. It must be freed also after a failure. */
bool growth_from_tables(const struct table_list *tables, struct growth *growth, struct error *err);

/* The cracks that the stream's growth starts from. The caller frees them. */
bool growth_base(const struct table_list *tables, const struct problem *problem,
                 struct polylines *cracks, struct error *err);

#endif
