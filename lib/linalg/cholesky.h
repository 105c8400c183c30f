/* Multifrontal block Cholesky for a positive semi-definite matrix. */
#ifndef PUMPD_LINALG_CHOLESKY_H
#define PUMPD_LINALG_CHOLESKY_H

#include "lib/base/report.h"
#include "lib/linalg/dissection.h"

/* Borrows the matrix, which must not change while the factor is in use. */
struct cholesky;

/* NULL if the factor would not fit in memory. It is the same for any number of threads. */
struct cholesky *cholesky_factor(const struct blocks *matrix, const struct position *positions,
                                 struct error *err);
void cholesky_free(struct cholesky *factor);

/* Solves A x = b. Unknowns that depend on earlier ones are set to zero, which is a solution when
 * b is consistent. Fails if a residual remains. */
bool cholesky_solve(const struct cholesky *factor, const double *b, double *x, struct error *err);

#endif
