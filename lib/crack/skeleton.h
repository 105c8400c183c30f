/* The skeleton of a cloud of lost bonds.
 *
 * The shortest bonds cross the crack where their midpoints are. Distance is measured through that
 * cloud from the tips; the connected sets of marks within each band of distance are the knots, and
 * they form trees that fork where the crack does. */
#ifndef PUMPD_CRACK_SKELETON_H
#define PUMPD_CRACK_SKELETON_H

#include "lib/crack/crack.h"

static inline struct vec mark_middle(const struct mark *mark)
{
    return segment_at(mark->bond, 0.5);
}

/* Between nearest or diagonal neighbours. */
static inline bool mark_is_short(const struct marks *marks, const struct mark *mark)
{
    return segment_length(mark->bond) < 1.7 * marks->spacing;
}

struct knot {
    struct vec centre;
    struct vec rim;   /* the centre of its farthest marks */
    double near, far; /* distances of its marks */
    double depth;     /* the largest distance in it or beyond it */
    size_t parent;    /* NONE for a root */
    size_t source;    /* a tip; from tip_count on, a cloud that touches none */
};

/* Owns its arrays. Parents come before their children. */
struct skeleton {
    size_t count;
    struct knot *knots;
    struct polyline sources; /* the tips, then where each other cloud starts */
};

struct skeleton skeleton_build(const struct marks *marks, const struct domain *domain);
void skeleton_free(struct skeleton *skeleton);

#endif
