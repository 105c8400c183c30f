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

/* The same, but a factor of more than `large` bytes is kept in half of them where that is safe. It
 * solves as accurately, but has no cholesky_column. */
struct cholesky *cholesky_factor_compact(const struct blocks *matrix,
                                         const struct position *positions, double large,
                                         struct error *err);
void cholesky_free(struct cholesky *factor);

/* Solves A x = b. Unknowns that depend on earlier ones are set to zero, which is a solution when
 * b is consistent. Fails if a residual remains. */
bool cholesky_solve(const struct cholesky *factor, const double *b, double *x, struct error *err);

/* One pass, in place and unchecked, for a preconditioner. `room` holds twice as many values as x.
 */
void cholesky_substitute(const struct cholesky *factor, double *x, double *room);

/* The columns of the factor L that one front of the dissection eliminates. It borrows from the
 * factor. Children precede their parents. */
struct eliminated {
    size_t pivots, rows;    /* the front's own unknowns; those and its border's */
    const size_t *unknown;  /* of each row */
    const size_t *children; /* two fronts, or NONE */
};

size_t cholesky_front_count(const struct cholesky *factor);
struct eliminated cholesky_front(const struct cholesky *factor, size_t front);

/* A front's column of L, from its diagonal down. That of a dependent unknown is zero. */
const double *cholesky_column(const struct cholesky *factor, size_t front, size_t pivot);

#endif
