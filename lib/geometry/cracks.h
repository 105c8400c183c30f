/* Fitting crack polylines to a body, and finding their tips. */
#ifndef PUMPD_GEOMETRY_CRACKS_H
#define PUMPD_GEOMETRY_CRACKS_H

#include "lib/geometry/body.h"

/* A crack end that lies on no edge and on no crack. */
struct tip {
    size_t crack, end;
    struct vec point, ahead;
    double clearance; /* to the nearest edge, other crack, or own far end */
    bool on_mirror;   /* it runs along a mirror line, which then counts as no edge */
};

/* Moves ends within the body's tolerance of an edge or a crack onto it. */
void cracks_snap(struct polylines *cracks, const struct body *body);

/* Clips the cracks to the body and snaps them. Cracks keep their numbers; further parts of a
 * clipped crack go to the end of the list. Cracks that run along each other become one, in the
 * place of the earlier, and those after a crack that is gone move up. Returns the first crack of
 * which nothing lies in the body, and stops there; else NONE. */
size_t cracks_fit(struct polylines *cracks, const struct body *body);

/* The tips of fitted cracks, by crack and end; the caller frees the array. */
size_t cracks_tips(const struct polylines *cracks, const struct body *body, struct tip **tips);

#endif
