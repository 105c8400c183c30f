/* lib/outline: from what people draw to the polygons and cracks of a body.
 *
 * Start with curves.h, for circles, arcs and fillets. slits.h finds the cracks that were drawn as
 * part of an outline. mesh.h finds the body that a mesh covers, by chaining its edges with links.h.
 */
#ifndef PUMPD_OUTLINE_OUTLINE_H
#define PUMPD_OUTLINE_OUTLINE_H

#include "lib/outline/curves.h"
#include "lib/outline/slits.h"

#endif
