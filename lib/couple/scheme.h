/* How the loop runs a case, and what it asks of one. */
#ifndef PUMPD_COUPLE_SCHEME_H
#define PUMPD_COUPLE_SCHEME_H

#include "lib/couple/cycle.h"

/* Whether there may be load steps that need no cycle; see quiet.h. */
bool scheme_skips_steps(const struct problem *problem);

/* Fails if the load, which is not a given one, cannot be found without a toughness that the case
 * lacks. */
bool scheme_check_toughness(const struct problem *problem, enum load_source source,
                            struct error *err);

/* Fail unless the cracks of the case can grow by K; and can do so from a solve at such a load. */
bool scheme_check_growth_by_k(const struct problem *problem, struct error *err);
bool scheme_check_load_for_k(const struct problem *problem, enum load_source source,
                             struct error *err);

#endif
