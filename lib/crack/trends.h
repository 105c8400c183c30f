/* What a new solve tells about the last step by K. */
#ifndef PUMPD_CRACK_TRENDS_H
#define PUMPD_CRACK_TRENDS_H

#include "lib/crack/step.h"

/* Starts the record of a step, in which no tip has moved yet: directions, trends and the life so
 * far. Returns the cycles that the last step took. The caller frees `step->tips`. */
double step_begin(const struct loaded_cracks *now, const struct step_record *last,
                  struct step_record *step);

#endif
