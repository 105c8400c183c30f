/* With F the factored matrix, y = F^-1 b and Z = F^-1 Q, the solution is
 *
 *     x = y + Z multipliers + N amounts,    | Q^T Z   Q^T N | | multipliers |     | Q^T y |
 *                                           | N^T Q     0   | | amounts     | = - | N^T b | */
#include "lib/linalg/bordered.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

struct columns columns_new(size_t length, size_t count)
{
    return (struct columns){length, count, allocate(length * count, sizeof(double))};
}

bool bordered_prepare(struct bordered *bordered, const struct cholesky *factor,
                      struct columns constraints, struct columns nulls, struct error *err)
{
    const size_t length = constraints.length, count = constraints.count, size = count + nulls.count;
    const struct columns responses = columns_new(length, count);
    double *matrix = allocate(size * size, sizeof *matrix);
    *bordered = (struct bordered){factor, constraints, nulls, responses, matrix};

    for (size_t j = 0; j < count; j++) {
        const double *constraint = columns_at(constraints, j);
        if (!cholesky_solve(factor, constraint, columns_at(responses, j), err))
            return false;
        for (size_t i = 0; i < count; i++)
            matrix[j * size + i] =
                dense_dot(length, columns_at(constraints, i), columns_at(responses, j));
        for (size_t m = 0; m < nulls.count; m++) {
            matrix[j * size + count + m] = dense_dot(length, constraint, columns_at(nulls, m));
            matrix[(count + m) * size + j] = matrix[j * size + count + m];
        }
    }
    dense_invert(size, matrix);
    return true;
}

void bordered_free(struct bordered *bordered)
{
    free(bordered->responses.values);
    free(bordered->inverse);
    *bordered = (struct bordered){0};
}

void bordered_constrain(const struct bordered *bordered, const double *b, double *x)
{
    const size_t length = bordered->constraints.length, count = bordered->constraints.count;
    const size_t size = count + bordered->nulls.count;
    double *misses = allocate(size, sizeof *misses);
    for (size_t j = 0; j < count; j++)
        misses[j] = dense_dot(length, columns_at(bordered->constraints, j), x);
    for (size_t m = 0; m < bordered->nulls.count; m++)
        misses[count + m] = dense_dot(length, columns_at(bordered->nulls, m), b);

    for (size_t j = 0; j < size; j++) {
        const double *shape =
            j < count ? columns_at(bordered->responses, j) : columns_at(bordered->nulls, j - count);
        dense_add(length, -dense_dot(size, bordered->inverse + j * size, misses), shape, x);
    }
    free(misses);
}

bool bordered_solve(const struct bordered *bordered, const double *b, double *x, struct error *err)
{
    if (!cholesky_solve(bordered->factor, b, x, err))
        return false;
    bordered_constrain(bordered, b, x);
    return true;
}
