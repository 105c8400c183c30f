/* Growth by K: one step of all tips, from the stress intensity factors of one solve. */
#ifndef PUMPD_CRACK_ADVANCE_H
#define PUMPD_CRACK_ADVANCE_H

#include "lib/crack/course.h"
#include "lib/crack/growth.h"
#include "lib/crack/step.h"

/* Makes the next step. The caller frees `step->tips` and the growth, also after a failure. */
bool advance_tips(const struct loaded_cracks *now, const struct step_record *last,
                  struct step_record *step, struct growth *growth, struct error *err);

/* Warns where growth by K, or the constants of fatigue, are in doubt at this step. */
void advance_warn(const struct loaded_cracks *now, const struct step_record *step);

/* Warns if the stress at a place away from the tips is above the material's strength. */
void advance_warn_of_site(const struct problem *problem, struct vec site, double stress);

#endif
