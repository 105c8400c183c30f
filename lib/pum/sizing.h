/* How fine the cover must be, judged from the geometry and the loads before any solve. */
#ifndef PUMPD_PUM_SIZING_H
#define PUMPD_PUM_SIZING_H

#include "lib/pum/cover.h"
#include "lib/pum/griffith.h"
#include "lib/pum/rim.h"

/* A finished cover, which the caller frees. Fails if the solve could not fit in memory. */
bool pum_choose_cover(const struct scene *scene, const struct rim *rims,
                      const struct griffith *griffiths, struct cover *cover, struct error *err);

#endif
