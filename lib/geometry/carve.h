/* What is left of an outline when holes cut it or each other. */
#ifndef PUMPD_GEOMETRY_CARVE_H
#define PUMPD_GEOMETRY_CARVE_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

/* From an anticlockwise outline and clockwise holes to rings of the same kind that do not meet.
 * Points within `gap` of an edge lie on it. The caller frees `carved`, also after a failure;
 * `culprit` is then the ring at fault. */
bool rings_carve(const struct polylines *rings, double gap, struct polylines *carved,
                 size_t *culprit, struct error *err);

#endif
