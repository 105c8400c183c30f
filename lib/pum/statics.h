/* The static solve. */
#ifndef PUMPD_PUM_STATICS_H
#define PUMPD_PUM_STATICS_H

#include "lib/pum/results.h"

/* Solves at load factor 1. Unless `refine` is set, it refines the cover until the estimated error
 * is small, and it warns if that stays large. Both outputs must be freed also after a failure. */
bool pum_solve(const struct problem *problem, const struct polylines *cracks,
               struct solution *solution, struct results *results, struct error *err);

/* Changes the load factor of a static solution. */
void pum_rescale(struct solution *solution, struct results *results, double load);

/* The load factor at which the most loaded tip is at its toughness, by the hoop-stress rule; and
 * the one at which a site is at the strength. Each is infinite if there is none. */
double pum_critical_load(const struct solution *solution, const struct results *results);
double pum_strength_load(const struct solution *solution);

/* One solve of a built system, whose `force` and `reduced` it alters. Rigid motion that no support
 * holds comes out with zero mean. */
bool pum_equilibrium(struct system *system, double *coefficients, struct error *err);

#endif
