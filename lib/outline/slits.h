/* Slits: cracks that a user has drawn as part of an outline, with no width or a hairline's. */
#ifndef PUMPD_OUTLINE_SLITS_H
#define PUMPD_OUTLINE_SLITS_H

#include "lib/geometry/polyline.h"

/* A gap is a slit if it is at least this many times as long as it is wide. */
enum { SLIT_SLENDERNESS = 100 };

/* Owns its path. */
struct slit {
    struct polyline path; /* midway between its faces, from its mouth to its tip */
    double width;         /* the greatest */
};

/* Takes one slit out of an outline or a hole, in either orientation, and closes its mouth. A hole
 * that is all slit is left empty. False, with the ring unchanged, if it has none. */
bool slit_take(struct polyline *ring, bool is_hole, struct slit *slit);

#endif
