/* A factored matrix A, solved under a few constraints:
 *
 *     A x = b + Q multipliers,    Q^T x = 0
 *
 * A may be singular along the columns of N, if the constraints hold those. The factor is then that
 * of A plus springs against N, which stay slack because N^T (b + Q multipliers) = 0 is imposed. */
#ifndef PUMPD_LINALG_BORDERED_H
#define PUMPD_LINALG_BORDERED_H

#include "lib/linalg/cholesky.h"
#include "lib/linalg/linalg.h"

/* Zeroed; the caller frees the values. */
struct columns columns_new(size_t length, size_t count);

static inline double *columns_at(struct columns columns, size_t k)
{
    return columns.values + k * columns.length;
}

/* Borrows the factor, Q and N, and owns the rest. A zeroed struct may be freed. */
struct bordered {
    const struct cholesky *factor;
    struct columns constraints, nulls;
    struct columns responses; /* to each constraint as a load */
    double *inverse;          /* of the equations for the multipliers and the amounts of N */
};

/* The constraints must be independent. It must be freed also after a failure. */
bool bordered_prepare(struct bordered *bordered, const struct cholesky *factor,
                      struct columns constraints, struct columns nulls, struct error *err);
void bordered_free(struct bordered *bordered);

bool bordered_solve(const struct bordered *bordered, const double *b, double *x, struct error *err);

/* Its second half: turns x, the factor's own solution for b, into that under the constraints. */
void bordered_constrain(const struct bordered *bordered, const double *b, double *x);

#endif
