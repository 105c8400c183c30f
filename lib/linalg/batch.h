/* Many vectors at once, so that matrix products do the work.
 *
 * A batch holds its vectors interleaved: it is the transpose of their columns, with all the first
 * entries first. The caller frees the values of whatever is returned here. */
#ifndef PUMPD_LINALG_BATCH_H
#define PUMPD_LINALG_BATCH_H

#include "lib/linalg/bordered.h"

/* From columns to a batch, or back. */
struct columns columns_transposed(struct columns columns);

/* The batch of A x, for a batch of x. No block of A may have been dropped. */
struct columns batch_multiply(const struct blocks *matrix, struct columns batch);

/* The square matrix of the products a_i . b_j of two batches of as many vectors. */
double *batch_products(struct columns a, struct columns b);

/* One front's step of solving L y = x in place, for `width` vectors on that front's rows. */
void batch_forward(const struct cholesky *factor, size_t index, size_t width, double *values);

/* What bordered_solve gives for each column, as columns, but with the factor's round-off left in.
 * The factor must not be compact. */
struct columns batch_solve(const struct bordered *bordered, struct columns loads);

#endif
