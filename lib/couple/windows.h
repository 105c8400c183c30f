/* Windows for the static modes: rectangles of the whole body's lattice, at one of a ladder of
 * horizons, round the zones and the seeds that the PUM's stress makes worth following.
 *
 *     | rim | collar |   room, in which bonds stay linear   |  core  | ...
 *           | the window's region; beyond it lies the exterior
 *
 * Windows of one horizon that meet are one. Where two of different horizons would meet, the coarser
 * gets a finer one. A cycle ends when a zone leaves its core. */
#ifndef PUMPD_COUPLE_WINDOWS_H
#define PUMPD_COUPLE_WINDOWS_H

#include "lib/couple/damage.h"
#include "lib/couple/plan.h"

/* In horizons from the rim: where the exterior's fields end, so that bonds may weaken, and where
 * the core begins. The gap takes the increment in which a zone leaves its core; against the end of
 * it, the load would jump. */
#define DAMAGEABLE_DEPTH 4.0
#define CORE_DEPTH 6.0

/* Gives windows to the seeds that are `wanted`, and retires the zones that do not suit them. */
bool windows_place(struct plan *plan, const struct problem *problem, const bool *wanted,
                   struct damage *damage, struct error *err);

#endif
