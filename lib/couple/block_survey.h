/* The PUM's half of a cycle in fatigue: what the loads of the block do to the cracked body. */
#ifndef PUMPD_COUPLE_BLOCK_SURVEY_H
#define PUMPD_COUPLE_BLOCK_SURVEY_H

#include "lib/pum/statics.h"

/* Owns its curves; a zeroed struct may be freed. */
struct block_survey {
    struct k_curves curves; /* from the block's least load factor to its greatest */
    double peak_load;       /* the one at which K is largest */
    double net_stress; /* then, in the mean over a ligament from a tip to an edge; the largest */
};

/* May solve again on a finer cover. It leaves the solution at the peak load, and the survey must be
 * freed also after a failure. */
bool block_survey(struct statics *statics, struct block_survey *survey, struct error *err);

/* Warns if the stress at the peak load would start a new crack. */
void block_survey_warn(const struct statics *statics);

#endif
