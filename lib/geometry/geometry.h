/* lib/geometry: shapes in the plane, with no material and no load.
 *
 * Start with vec.h, segment.h and polyline.h. Of those, body.h makes the uncracked body and
 * domain.h the cracked one. This header has the helpers for plain numbers. */
#ifndef PUMPD_GEOMETRY_GEOMETRY_H
#define PUMPD_GEOMETRY_GEOMETRY_H

#include <math.h>

#define PI 3.14159265358979323846
#define DEGREE (PI / 180)

/* fmin and fmax without their care for NaN, which costs a library call. */
static inline double lower(double a, double b)
{
    return a < b ? a : b;
}

static inline double higher(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamp(double value, double low, double high)
{
    return lower(higher(value, low), high);
}

static inline double square(double value)
{
    return value * value;
}

#endif
