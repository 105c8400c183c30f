/* Symmetric tensors in the plane that are sums of outer products. */
#ifndef PUMPD_GEOMETRY_TENSOR_H
#define PUMPD_GEOMETRY_TENSOR_H

#include "lib/geometry/vec.h"

struct tensor {
    double xx, yy, xy;
};

/* t + weight * a a^T. */
static inline struct tensor tensor_with(struct tensor t, struct vec a, double weight)
{
    return (struct tensor){t.xx + weight * a.x * a.x, t.yy + weight * a.y * a.y,
                           t.xy + weight * a.x * a.y};
}

/* The shortest x that brings t x nearest to b. */
static inline struct vec tensor_solve(struct tensor t, struct vec b)
{
    const double singular = 1e-14; /* of the trace squared: round-off */
    const double trace = t.xx + t.yy, determinant = t.xx * t.yy - square(t.xy);
    if (determinant > singular * square(trace))
        return scale(vec(t.yy * b.x - t.xy * b.y, t.xx * b.y - t.xy * b.x), 1 / determinant);

    const struct vec product = {t.xx * b.x + t.xy * b.y, t.xy * b.x + t.yy * b.y};
    return trace > 0 ? scale(product, 1 / square(trace)) : vec(0, 0);
}

#endif
