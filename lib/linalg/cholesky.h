/* Multifrontal block Cholesky for a positive semi-definite matrix. */
#ifndef PUMPD_LINALG_CHOLESKY_H
#define PUMPD_LINALG_CHOLESKY_H

#include "lib/base/report.h"
#include "lib/linalg/dissection.h"

/* Solves A x = b. Unknowns that depend on earlier ones are set to zero, which is a solution when
 * b is consistent. Fails if the factor would not fit in memory, or if a residual remains.
 * The result is the same for any number of threads. */
bool cholesky_solve(const struct blocks *matrix, const struct position *positions, const double *b,
                    double *x, struct error *err);

#endif
