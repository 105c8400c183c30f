/* With A = L L^T, A X = B is solved as L Y = B, front by front towards the root, and L^T X = Y on
 * the way back. */
#include "lib/linalg/batch.h"

#include "lib/base/memory.h"
#include "lib/linalg/dense.h"

#include <string.h>

/* Pivots that are substituted one by one before a matrix product carries them on. */
enum { BLOCK = 16 };

/* Goes in strips of one cache line, so that each line is fetched once. */
static void transpose(size_t rows, size_t columns, const double *from, double *to)
{
    enum { STRIP = 8 };
    for (size_t first = 0; first < rows; first += STRIP)
        for (size_t j = 0; j < columns; j++)
            for (size_t i = first; i < least(first + STRIP, rows); i++)
                to[i * columns + j] = from[j * rows + i];
}

struct columns columns_transposed(struct columns columns)
{
    const struct columns result = columns_new(columns.count, columns.length);
    transpose(columns.length, columns.count, columns.values, result.values);
    return result;
}

/* y += block x, for batches of `width` vectors. */
static void add_block_product(size_t width, size_t rows, size_t columns, const double *block,
                              const double *x, double *y)
{
    dense_product(
        &(struct product){width, rows, columns, x, block, y, width, rows, width, 1, false});
}

struct columns batch_multiply(const struct blocks *matrix, struct columns batch)
{
    const struct block_graph *graph = matrix->graph;
    const struct columns result = columns_new(batch.length, batch.count);
    size_t largest = 0;
    for (size_t i = 0; i < graph->count; i++)
        largest = most(largest, blocks_size(matrix, i));

    double *mirrored = allocate(largest * largest, sizeof *mirrored);
    for (size_t i = 0; i < graph->count; i++)
        for (size_t e = graph->first[i]; e < graph->first[i + 1] && graph->neighbours[e] <= i;
             e++) {
            const size_t j = graph->neighbours[e];
            const size_t rows = blocks_size(matrix, i), columns = blocks_size(matrix, j);
            const double *block = matrix->values + matrix->start[e];
            add_block_product(batch.length, rows, columns, block,
                              columns_at(batch, matrix->offset[j]),
                              columns_at(result, matrix->offset[i]));
            if (j == i)
                continue;
            transpose(rows, columns, block, mirrored);
            add_block_product(batch.length, columns, rows, mirrored,
                              columns_at(batch, matrix->offset[i]),
                              columns_at(result, matrix->offset[j]));
        }
    free(mirrored);
    return result;
}

double *batch_products(struct columns a, struct columns b)
{
    const size_t n = a.length;
    double *products = allocate(n * n, sizeof *products);
    dense_product(
        &(struct product){n, n, a.count, a.values, b.values, products, n, n, n, 1, false});
    return products;
}

/* The row of a dependent unknown becomes zero. */
static void divide_row(size_t width, double pivot, double *row)
{
    const double inverse = pivot > 0 ? 1 / pivot : 0;
    for (size_t k = 0; k < width; k++)
        row[k] *= inverse;
}

void batch_forward(const struct cholesky *factor, size_t index, size_t width, double *values)
{
    const struct eliminated front = cholesky_front(factor, index);
    double *lower_block = allocate(front.rows * BLOCK, sizeof *lower_block);
    for (size_t first = 0; first < front.pivots; first += BLOCK) {
        const size_t end = least(first + BLOCK, front.pivots), below = front.rows - end;
        for (size_t j = first; j < end; j++) {
            const double *column = cholesky_column(factor, index, j);
            double *row = values + j * width;
            divide_row(width, column[0], row);
            for (size_t i = j + 1; i < end; i++)
                dense_add(width, -column[i - j], row, values + i * width);
            memcpy(lower_block + (j - first) * below, column + end - j, below * sizeof(double));
        }
        dense_product(&(struct product){width, below, end - first, values + first * width,
                                        lower_block, values + end * width, width, below, width, -1,
                                        false});
    }
    free(lower_block);
}

/* The same step of L^T y = x. */
static void backward(const struct cholesky *factor, size_t index, size_t width, double *values)
{
    const struct eliminated front = cholesky_front(factor, index);
    double *upper_block = allocate(front.rows * BLOCK, sizeof *upper_block);
    for (size_t end = front.pivots; end > 0; end -= least(end, BLOCK)) {
        const size_t first = end - least(end, BLOCK), below = front.rows - end;
        for (size_t j = first; j < end; j++) {
            const double *column = cholesky_column(factor, index, j) + end - j;
            for (size_t i = 0; i < below; i++)
                upper_block[i * BLOCK + j - first] = column[i];
        }
        dense_product(&(struct product){width, end - first, below, values + end * width,
                                        upper_block, values + first * width, width, BLOCK, width,
                                        -1, false});

        for (size_t j = end; j-- > first;) {
            const double *column = cholesky_column(factor, index, j);
            double *row = values + j * width;
            for (size_t i = j + 1; i < end; i++)
                dense_add(width, -column[i - j], values + i * width, row);
            divide_row(width, column[0], row);
        }
    }
    free(upper_block);
}

static void substitute(const struct cholesky *factor, size_t index, bool forward,
                       struct columns batch)
{
    const struct eliminated front = cholesky_front(factor, index);
    const size_t width = batch.length;
    double *values = reallocate(NULL, front.rows * width, sizeof *values);
    for (size_t i = 0; i < front.rows; i++)
        memcpy(values + i * width, columns_at(batch, front.unknown[i]), width * sizeof *values);

    if (forward)
        batch_forward(factor, index, width, values);
    else
        backward(factor, index, width, values);

    for (size_t i = 0; i < (forward ? front.rows : front.pivots); i++)
        memcpy(columns_at(batch, front.unknown[i]), values + i * width, width * sizeof *values);
    free(values);
}

struct columns batch_solve(const struct bordered *bordered, struct columns loads)
{
    const size_t fronts = cholesky_front_count(bordered->factor);
    const struct columns batch = columns_transposed(loads);
    for (size_t f = 0; f < fronts; f++)
        substitute(bordered->factor, f, true, batch);
    for (size_t f = fronts; f-- > 0;)
        substitute(bordered->factor, f, false, batch);

    const struct columns solutions = columns_transposed(batch);
    for (size_t k = 0; k < loads.count; k++)
        bordered_constrain(bordered, columns_at(loads, k), columns_at(solutions, k));
    free(batch.values);
    return solutions;
}
