/* The linear complementarity problem: find z with
 *
 *     z >= 0,    w = q + M z >= 0,    z . w = 0 */
#ifndef PUMPD_LINALG_LEMKE_H
#define PUMPD_LINALG_LEMKE_H

#include <stdbool.h>
#include <stddef.h>

/* M is n x n and column-major, with entries of the order of 1 or more. Returns whether it found a
 * solution. It takes about n pivots of n^2 operations each. */
bool lemke_solve(size_t n, const double *matrix, const double *q, double *z);

#endif
