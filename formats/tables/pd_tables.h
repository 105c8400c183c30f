/* The tables of nodes and bonds. See bc-extract(1) and pd-run(1).
 * Each function that returns a table or fills an array gives it to the caller. */
#ifndef PUMPD_FORMATS_TABLES_PD_TABLES_H
#define PUMPD_FORMATS_TABLES_PD_TABLES_H

#include "formats/stream/input.h"
#include "lib/crack/growth.h"
#include "lib/pd/pd.h"

/* The rows [first, end) of a table of nodes, borrowed. Volumes must be positive. */
bool nodes_from_table(const struct table *table, size_t first, size_t end,
                      struct node_columns *nodes, struct error *err);

/* A table `nodes` with `rows` rows to fill. Whole bodies have no window columns, and statics no
 * velocities. */
struct table *frame_table(size_t rows, bool windows, bool moving);

/* Fills the rows from *row on with a body's own nodes, and returns their strain energy. */
double frame_fill(struct table *frame, size_t *row, const struct pd *pd, size_t window);

struct table *bonds_table(void);

/* Moves the body's lost bonds into the table; returns their energy. */
double bonds_take(struct table *bonds, struct pd *pd, size_t window);

/* The items are the caller's to free, through `owned`. */
bool marks_from_table(const struct table *bonds, struct marks *marks, struct mark **owned,
                      struct error *err);

#endif
