/* Circles, arcs and fillets, as polygons whose sides each span at most one degree. */
#ifndef PUMPD_OUTLINE_CURVES_H
#define PUMPD_OUTLINE_CURVES_H

#include "lib/base/report.h"
#include "lib/geometry/polyline.h"

enum { CIRCLE_SIDES = 360 };

/* It has a vertex at every whole degree; the caller owns it. */
struct polyline ring_of_circle(struct vec centre, double radius);

/* Replaces three successive corners of one of the rings, in either order, by the arc through them.
 * Typed points within `tolerance` of a corner name it, and the sides stay that near to the arc. */
bool rings_bend(struct polylines *rings, const struct vec corners[3], double tolerance,
                struct error *err);

/* Rounds a corner of one of the rings with an arc that is tangent to its two edges. */
bool rings_fillet(struct polylines *rings, struct vec corner, double radius, double tolerance,
                  struct error *err);

#endif
