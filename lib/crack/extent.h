/* How large a crack is, taken together with all cracks that it has joined. */
#ifndef PUMPD_CRACK_EXTENT_H
#define PUMPD_CRACK_EXTENT_H

#include "lib/geometry/body.h"

/* Along the cracks, and of the whole body: a crack that ends on a mirror goes on as its image. */
struct crack_extent {
    double length;    /* to the furthest end */
    double size;      /* the `a` of handbooks: to the mouth, or without one half of the length */
    bool is_isolated; /* it meets no edge, no mirror and no other crack */
};

/* As seen from one end of a crack. */
struct crack_extent crack_extent(const struct polylines *cracks, const struct body *body,
                                 size_t crack, size_t end);

#endif
