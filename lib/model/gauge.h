/* A gauge reads the change of the distance between two points, or the opening of a crack. */
#ifndef PUMPD_MODEL_GAUGE_H
#define PUMPD_MODEL_GAUGE_H

#include "lib/geometry/body.h"

/* A material point. The anchor, a hair away, says on which side of a crack it lies. */
struct gauge_foot {
    struct vec point, anchor;
    struct vec direction; /* its displacement along this adds to the reading */
};

/* Both feet are in the body: one that was typed in the image of a mirror is reflected. */
struct gauge {
    struct gauge_foot feet[2];
};

bool gauge_between(const struct body *body, struct segment typed, struct gauge *gauge,
                   struct error *err);

/* Across a crack at a distance along it. Along a mirror, that is the whole body's opening. */
struct gauge gauge_across(const struct body *body, const struct polyline *crack, double arc);

/* Across the mouth of a crack, or across its middle if neither end is on an edge. A mirror is no
 * edge: an end on one is the middle of the whole body's crack. */
struct gauge gauge_of_mouth(const struct body *body, const struct polyline *crack);

#endif
