/* False position, which is exact on a linear piece of the function. An end that stays twice in a
 * row counts half as much (the Illinois rule), so that both ends close in. */
#include "lib/linalg/root.h"

#include <math.h>
#include <stddef.h>

/* Of the root, or of the function's least value at the first two samples. */
static const double PRECISION = 1e-9;

enum { MAX_STEPS = 100 };

static struct root_sample sample(struct root_function function, double x)
{
    return (struct root_sample){x, function.at(function.context, x)};
}

static double secant_step(struct root_sample from, struct root_sample other)
{
    return (other.x - from.x) * from.value / (from.value - other.value);
}

double root_between(struct root_function function, struct root_sample below,
                    struct root_sample above)
{
    const double negligible = PRECISION * fmin(-below.value, above.value);
    const struct root_sample *moved_last = NULL;
    for (size_t step = 0; step < MAX_STEPS; step++) {
        if (fabs(above.x - below.x) <= PRECISION * fabs(above.x))
            break;
        const double x =
            isfinite(above.value) ? below.x + secant_step(below, above) : (below.x + above.x) / 2;
        const struct root_sample next = sample(function, x);
        if (fabs(next.value) <= negligible)
            return x;

        struct root_sample *moved = next.value < 0 ? &below : &above;
        struct root_sample *kept = next.value < 0 ? &above : &below;
        if (moved == moved_last)
            kept->value /= 2;
        *moved = next;
        moved_last = moved;
    }
    return above.x;
}
