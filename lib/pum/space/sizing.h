/* How fine the cover must be, judged from the geometry and the loads before any solve. */
#ifndef PUMPD_PUM_SPACE_SIZING_H
#define PUMPD_PUM_SPACE_SIZING_H

#include "lib/pum/space/cover.h"
#include "lib/pum/space/griffith.h"
#include "lib/pum/space/rim.h"

/* A finished cover, which the caller frees. Fails if the solve could not fit in memory. */
bool pum_choose_cover(const struct scene *scene, const struct rim *rims,
                      const struct griffith *griffiths, struct cover *cover, struct error *err);

#endif
