/* How a Cholesky factor is stored: private to cholesky.c, which makes it, and substitute.c. */
#ifndef PUMPD_LINALG_PANEL_H
#define PUMPD_LINALG_PANEL_H

#include "lib/linalg/dissection.h"

/* A finished panel is packed into the factor's store, column after column from the diagonal down.
 * In single precision `rounded` holds each column over its diagonal entry, which suits the range of
 * a float in any units, and `packed` only those entries. */
struct panel {
    size_t pivots, rows;
    size_t *unknown; /* of each row */
    double *values;  /* while the front is at work */
    double **update; /* its strips, until the parent has them; NULL for one that is zero so far */
    double *packed;
    float *rounded;     /* NULL in double precision */
    double least_pivot; /* as a share of its diagonal entry */
};

struct cholesky {
    const struct blocks *matrix;
    struct dissection order;
    struct panel *panels;
    double
        *packed; /* the store of all panels, in one piece so that it leaves no gaps in the heap */
    float *rounded;
};

/* Where a column of a finished panel starts: at its diagonal, as nothing above that is kept. */
static inline size_t packed_column(const struct panel *panel, size_t j)
{
    return j * (2 * panel->rows + 1 - j) / 2;
}

#endif
