/* How the tips share a step by K, and how long it is. A step's length is the sum of their advances.
 */
#ifndef PUMPD_CRACK_PACE_H
#define PUMPD_CRACK_PACE_H

#include "lib/crack/step.h"

/* A tip's mean growth per cycle of the block, once all tips together have gone on by `ahead`. */
double pace_rate(const struct loaded_cracks *now, const struct step_record *step, size_t tip,
                 double ahead);

/* Sets each tip's share of the growth at the present K. False, with all zero, if no tip grows. */
bool pace_shares(const struct loaded_cracks *now, const struct step_record *step, double *shares);

/* Sets what is due to each tip in a step from the present cracks, or for a negative length in one
 * that led up to them. Returns the cycles that it takes: zero in the static modes. */
double pace_divide(const struct loaded_cracks *now, const struct step_record *step, double length,
                   double *dues);

/* The least and the most that a tip advances in a step, if it does not land. */
double pace_least_advance(const struct loaded_cracks *now, size_t tip);
double pace_most_advance(const struct loaded_cracks *now, const struct tip_record *record,
                         size_t tip);

/* The longest step that the trends of K allow. `last_cycles` is what the step before took. */
double pace_longest_step(const struct loaded_cracks *now, const struct step_record *step,
                         double last_cycles);

#endif
