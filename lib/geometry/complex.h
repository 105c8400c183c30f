/* A vector as the complex number x + iy. left_of multiplies it by i. */
#ifndef PUMPD_GEOMETRY_COMPLEX_H
#define PUMPD_GEOMETRY_COMPLEX_H

#include "lib/geometry/vec.h"

static inline struct vec complex_times(struct vec a, struct vec b)
{
    return from_frame(a, b);
}

static inline struct vec complex_conjugate(struct vec a)
{
    return vec(a.x, -a.y);
}

static inline struct vec complex_inverse(struct vec a)
{
    return scale(complex_conjugate(a), 1 / dot(a, a));
}

#endif
