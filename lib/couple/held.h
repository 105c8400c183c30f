/* Windows whose collars are held at the PUM's displacement: for a load of the user's own, and for
 * dynamics. They all have the case's horizon. windows.h has those of the static loop. */
#ifndef PUMPD_COUPLE_HELD_H
#define PUMPD_COUPLE_HELD_H

#include "lib/couple/plan.h"

/* Gives windows to the seeds whose urgency is at the threshold. With `always`, the case's own
 * window is opened even if it holds none of them. */
bool held_place(struct plan *plan, const struct problem *problem, double threshold, bool always,
                struct error *err);

#endif
