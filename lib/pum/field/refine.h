/* The error of a static solution, and the refinement of the cover that it calls for. */
#ifndef PUMPD_PUM_FIELD_REFINE_H
#define PUMPD_PUM_FIELD_REFINE_H

#include "lib/pum/field/solution.h"
#include "lib/pum/system/system.h"

/* A solve is repeated at most so often, to refine the cover or to turn held pins. */
enum { MAX_REFINEMENTS = 8 };

/* A held pin is turned to its reaction until it misses that by less. */
#define REFINE_PIN_ANGLE (1 * DEGREE)

/* The estimated relative error of the energy at which refinement ends. */
double refine_target(const struct space *space);

/* Whether the case leaves refinement to the solver, and the space is not yet too large. */
bool refine_is_allowed(const struct space *space);

/* Neighbouring pieces agree where the solution is exact, so the energy of their mismatch measures
 * the error. Adds each cell's share of the energy under one group of loads to `errors`, and returns
 * the sum of those. */
double refine_estimate(const struct system *system, enum load_group group,
                       const double *coefficients, double *errors);

/* Splits the worst cells, until those left are safely within the target. */
void refine_space(struct space *space, const double *errors, double target);

/* Splits the cells that lie within a few of their own sizes of a tip. Those are rings of all sizes,
 * each of which adds about as much to the error of K. */
void refine_round_tips(struct space *space);

#endif
