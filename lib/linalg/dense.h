/* Dense linear algebra on column-major matrices that the caller owns. */
#ifndef PUMPD_LINALG_DENSE_H
#define PUMPD_LINALG_DENSE_H

#include "lib/base/isa.h"

#include <stddef.h>

/* C += factor * A * B^T, where C is rows x columns, A is rows x depth and B is columns x depth.
 * With `lower`, entries above the diagonal of C may or may not be updated. */
struct product {
    size_t rows, columns, depth;
    const double *a, *b;
    double *c;
    size_t a_stride, b_stride, c_stride;
    double factor;
    bool lower;
};

typedef void dense_product_function(const struct product *product);
ISA_DECLARE(dense_product_function, dense_product);

static inline void dense_product(const struct product *product)
{
    (*ISA_CHOOSE(dense_product))(product);
}

/* For A of rows x columns: y += A x, unless y is NULL, and z += A^T w, unless z is NULL. */
typedef void dense_apply_function(size_t rows, size_t columns, const double *a, const double *x,
                                  double *y, const double *w, double *z);
ISA_DECLARE(dense_apply_function, dense_apply);

static inline void dense_apply(size_t rows, size_t columns, const double *a, const double *x,
                               double *y, const double *w, double *z)
{
    (*ISA_CHOOSE(dense_apply))(rows, columns, a, x, y, w, z);
}

/* B += factor * A, for parts of matrices with these strides. */
typedef void dense_add_block_function(size_t rows, size_t columns, double factor, const double *a,
                                      size_t a_stride, double *b, size_t b_stride);
ISA_DECLARE(dense_add_block_function, dense_add_block);

static inline void dense_add_block(size_t rows, size_t columns, double factor, const double *a,
                                   size_t a_stride, double *b, size_t b_stride)
{
    (*ISA_CHOOSE(dense_add_block))(rows, columns, factor, a, a_stride, b, b_stride);
}

/* y = factor * x, from single precision to double. */
typedef void dense_widen_function(size_t count, double factor, const float *x, double *y);
ISA_DECLARE(dense_widen_function, dense_widen);

static inline void dense_widen(size_t count, double factor, const float *x, double *y)
{
    (*ISA_CHOOSE(dense_widen))(count, factor, x, y);
}

double dense_dot(size_t count, const double *a, const double *b);

/* y += factor * x. */
static inline void dense_add(size_t count, double factor, const double *restrict x,
                             double *restrict y)
{
    for (size_t i = 0; i < count; i++)
        y[i] += factor * x[i];
}

/* Cholesky factor of the first `pivots` columns of a symmetric matrix, in place in `panel`, which
 * holds those columns (rows x pivots, lower part). A column whose pivot is not above floors[j]
 * depends on earlier ones, and is set to zero. */
void dense_cholesky(size_t rows, size_t pivots, double *panel, const double *floors);

/* Inverts a matrix that is not singular, in place, by Gauss and Jordan with row pivoting. */
void dense_invert(size_t n, double *matrix);

/* Eigenvalues and orthonormal eigenvectors (columns) of a symmetric matrix, which is destroyed. */
void dense_eigen(size_t n, double *matrix, double *values, double *vectors);

/* Columns that are orthonormal under the symmetric `gram`, by Gram and Schmidt on the unit vectors
 * in order. One whose squared norm shrinks below `drop` of its own is left out. Returns how many; n
 * is at least 1.
 */
size_t dense_orthonormal(size_t n, const double *gram, double drop, double *basis);

#endif
