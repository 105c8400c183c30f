/* How far a window is open: a weighted sum of its collar's displacements.
 *
 * At the fixed point any weights give the same load. But by reciprocity, what a collar does to a
 * crack is the work of the reactions that change as this crack grows. With those as weights, the
 * load is right to second order after one exchange. */
#ifndef PUMPD_COUPLE_OPENING_H
#define PUMPD_COUPLE_OPENING_H

#include "lib/model/forces.h"
#include "lib/pd/pd.h"

/* Appends the weights, which do no work on a rigid motion, and returns the opening. `change` is
 * that of the force on each slot; if it is NULL or tells too little, the displacements serve. */
double opening_weigh(const struct pd *pd, const struct vec *change, struct point_forces *weights);

#endif
