/* The ring inside a cutout, and the line loads on it whose responses are the modes. All is in the
 * coordinates of the scene. */
#ifndef PUMPD_PUM_EXTERIOR_RING_H
#define PUMPD_PUM_EXTERIOR_RING_H

#include "lib/linalg/linalg.h"
#include "lib/pum/exterior/cutout.h"
#include "lib/pum/space/space.h"

/* A side with no material beyond the cutout's border is open: it stays on that border, so that its
 * neighbours reach the body's edge, and it carries no load. */
struct ring {
    struct cutout within;
    bool open[4];
};

struct ring ring_of(const struct domain *domain, const struct cutout *cutout);

/* The parts of a line that lie in the material, cut at edges and cracks. The caller frees the
 * array. */
size_t ring_runs(const struct domain *domain, struct segment line, struct segment **runs);

/* Load vectors of hat functions along all rings, in x and in y. The caller frees the values. */
struct columns ring_loads(const struct space *space, struct cutouts cutouts);

#endif
