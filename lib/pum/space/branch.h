/* Westergaard's four functions at a crack tip,
 *
 *     sqrt(r) * { cos(t/2), sin(t/2), cos(t/2) sin t, sin(t/2) sin t },
 *
 * with the angle t continued so that it jumps on the real polyline, not on a straight line.
 * A turn of t by 2 pi only changes their sign, so one `root` fixes them on a whole convex region
 * that no crack crosses. They hold within the tip's clearance. */
#ifndef PUMPD_PUM_SPACE_BRANCH_H
#define PUMPD_PUM_SPACE_BRANCH_H

#include "lib/geometry/domain.h"

enum { BRANCH_TERMS = 4 };

/* (cos(t/2), sin(t/2)) at a point off the crack. The tip must be an item of domain->tips. */
struct vec branch_root(const struct domain *domain, const struct tip *tip, struct vec anchor);

/* Values and gradients at a point in the same convex region as the root's anchor. */
void branch_functions(const struct tip *tip, struct vec root, struct vec p,
                      double value[BRANCH_TERMS], double dx[BRANCH_TERMS], double dy[BRANCH_TERMS]);

#endif
