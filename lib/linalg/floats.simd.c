/* The one pass over vectors of floats that lbfgs.h needs. */
#include "lib/linalg/lbfgs.h"

#include <string.h>

typedef float floats __attribute__((vector_size(VECTOR_BYTES)));

/* Sums go to double precision after so many values. */
enum { FLOAT_LANES = VECTOR_BYTES / sizeof(float), SUMMED_IN_FLOATS = 1024 };

double ISA_VARIANT(add_and_dot)(size_t length, float factor, const float *x, float *y,
                                const float *z)
{
    double total = 0;

    for (size_t first = 0; first < length; first += SUMMED_IN_FLOATS) {
        floats sum = {0};
        for (size_t i = first; i < first + SUMMED_IN_FLOATS && i < length; i += FLOAT_LANES) {
            floats added, value, other;
            memcpy(&value, y + i, sizeof value);
            if (x) {
                memcpy(&added, x + i, sizeof added);
                value += factor * added;
                memcpy(y + i, &value, sizeof value);
            }
            memcpy(&other, z + i, sizeof other);
            sum += value * other;
        }
        for (size_t lane = 0; lane < FLOAT_LANES; lane++)
            total += (double)sum[lane];
    }
    return total;
}
