#include "lib/pum/superposition.h"

#include "lib/linalg/dense.h"

void statics_superpose(const struct statics *statics, double load, bool with_added,
                       double *coefficients)
{
    const size_t count = statics->solution.space.coefficient_count;
    for (size_t c = 0; c < count; c++)
        coefficients[c] = load * statics->unit[c];
    if (statics->constant)
        dense_add(count, 1, statics->constant, coefficients);
    if (statics->added && with_added)
        dense_add(count, 1, statics->added, coefficients);
}
