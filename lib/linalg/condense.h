/* The compliance of a factored matrix A between a few sparse loads, the columns of B:
 *
 *     B^T A^-1 B */
#ifndef PUMPD_LINALG_CONDENSE_H
#define PUMPD_LINALG_CONDENSE_H

#include "lib/linalg/bordered.h"

struct matrix_entry {
    size_t row, column;
    double value;
};

/* A sparse matrix, as entries in any order. Whoever fills it frees `items`. */
struct entries {
    size_t column_count, count;
    struct matrix_entry *items;
};

/* y += B x, and y += B^T x. */
void entries_apply(const struct entries *matrix, const double *x, double *y);
void entries_apply_transposed(const struct entries *matrix, const double *x, double *y);

/* The compliance under the constraints, as bordered_solve would give it column by column. The
 * caller frees the square matrix. */
double *condense(const struct bordered *bordered, const struct entries *loads);

#endif
