/* The error of a static solution, and the refinement of the cover that it calls for. */
#ifndef PUMPD_PUM_REFINE_H
#define PUMPD_PUM_REFINE_H

#include "lib/pum/solution.h"
#include "lib/pum/system.h"

/* Neighbouring pieces agree where the solution is exact, so the energy of their mismatch measures
 * the error. Returns its share of all the energy, and adds each cell's share to `errors`. */
double refine_estimate(const struct system *system, const double *coefficients, double *errors);

/* Splits the worst cells, until those left would hold half the target. */
void refine_space(struct space *space, const double *errors, double target);

#endif
