#include "lib/linalg/dense.h"

#include "lib/base/memory.h"

#include <math.h>
#include <string.h>

enum { NARROW = 8, MAX_SWEEPS = 50 };

double dense_dot(size_t count, const double *a, const double *b)
{
    double sums[4] = {0, 0, 0, 0}; /* four chains hide the adder's latency */
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t k = 0; k < 4; k++)
            sums[k] += a[i + k] * b[i + k];
    for (; i < count; i++)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

static void factor_narrow(size_t rows, size_t pivots, double *a, size_t stride,
                          const double *floors)
{
    for (size_t j = 0; j < pivots; j++) {
        double *column = a + j * stride;
        for (size_t k = 0; k < j; k++)
            dense_add_block(rows - j, 1, -a[k * stride + j], a + k * stride + j, 0, column + j, 0);
        const double inverse = column[j] > floors[j] ? 1 / sqrt(column[j]) : 0;
        for (size_t i = j; i < rows; i++)
            column[i] *= inverse;
    }
}

/* Factor the left half, update the right half by one product, factor that. */
static void factor_halves(size_t rows, size_t pivots, double *a, size_t stride,
                          const double *floors)
{
    if (pivots <= NARROW) {
        factor_narrow(rows, pivots, a, stride, floors);
        return;
    }
    const size_t half = (pivots / 2 + NARROW - 1) / NARROW * NARROW;
    double *right = a + half * stride + half;
    factor_halves(rows, half, a, stride, floors);
    dense_product(&(struct product){rows - half, pivots - half, half, a + half, a + half, right,
                                    stride, stride, stride, -1, true});
    factor_halves(rows - half, pivots - half, right, stride, floors + half);
}

void dense_cholesky(size_t rows, size_t pivots, double *panel, const double *floors)
{
    factor_halves(rows, pivots, panel, rows, floors);
}

static void swap_entries(size_t count, double *a, double *b, size_t stride)
{
    for (size_t k = 0; k < count * stride; k += stride) {
        const double kept = a[k];
        a[k] = b[k];
        b[k] = kept;
    }
}

/* Works on the transpose, whose rows are contiguous. */
void dense_invert(size_t n, double *matrix)
{
    size_t *swapped = allocate(n, sizeof *swapped);
    for (size_t j = 0; j < n; j++) {
        double *row = matrix + j * n;
        swapped[j] = j;
        for (size_t i = j + 1; i < n; i++)
            if (fabs(matrix[i * n + j]) > fabs(matrix[swapped[j] * n + j]))
                swapped[j] = i;
        swap_entries(n, row, matrix + swapped[j] * n, 1);

        const double inverse = 1 / row[j];
        row[j] = 1;
        for (size_t k = 0; k < n; k++)
            row[k] *= inverse;
        for (size_t i = 0; i < n; i++) {
            if (i == j)
                continue;
            const double factor = matrix[i * n + j];
            matrix[i * n + j] = 0;
            dense_add(n, -factor, row, matrix + i * n);
        }
    }
    for (size_t j = n; j-- > 0;)
        swap_entries(n, matrix + j, matrix + swapped[j], n);
    free(swapped);
}

static void rotate(size_t n, double *p, double *q, size_t stride, double c, double s)
{
    for (size_t k = 0; k < n * stride; k += stride) {
        const double x = p[k], y = q[k];
        p[k] = c * x - s * y;
        q[k] = s * x + c * y;
    }
}

/* Jacobi's method: rotations zero the off-diagonal entries in turn. */
void dense_eigen(size_t n, double *matrix, double *values, double *vectors)
{
    const double negligible = 1e-17 * sqrt(dense_dot(n * n, matrix, matrix));
    for (size_t i = 0; i < n * n; i++)
        vectors[i] = i % (n + 1) == 0;
    bool turned = true;
    for (size_t sweep = 0; turned && sweep < MAX_SWEEPS; sweep++) {
        turned = false;
        for (size_t q = 1; q < n; q++)
            for (size_t p = 0; p < q; p++) {
                if (fabs(matrix[q * n + p]) <= negligible)
                    continue;
                const double gap =
                    (matrix[q * n + q] - matrix[p * n + p]) / (2 * matrix[q * n + p]);
                const double t = copysign(1, gap) / (fabs(gap) + sqrt(1 + gap * gap));
                const double c = 1 / sqrt(1 + t * t);
                rotate(n, matrix + p * n, matrix + q * n, 1, c, t * c);
                rotate(n, matrix + p, matrix + q, n, c, t * c);
                rotate(n, vectors + p * n, vectors + q * n, 1, c, t * c);
                matrix[q * n + p] = 0;
                matrix[p * n + q] = 0;
                turned = true;
            }
    }
    for (size_t i = 0; i < n; i++)
        values[i] = matrix[i * n + i];
}

size_t dense_orthonormal(size_t n, const double *gram, double drop, double *basis)
{
    double image[n];
    size_t kept = 0;
    for (size_t j = 0; j < n; j++) {
        double *v = basis + kept * n;
        memset(v, 0, n * sizeof *v);
        v[j] = 1;
        memcpy(image, gram + j * n, sizeof image);
        for (size_t pass = 0; pass < 2; pass++) { /* the second removes the first one's round-off */
            for (size_t k = 0; k < kept; k++)
                dense_add(j, -dense_dot(j, basis + k * n, image), basis + k * n, v);
            memset(image, 0, sizeof image);
            for (size_t k = 0; k <= j; k++)
                dense_add(j + 1, v[k], gram + k * n, image);
        }
        const double norm2 = dense_dot(j + 1, v, image);
        if (!(norm2 > drop * gram[j * n + j]))
            continue;
        for (size_t i = 0; i <= j; i++)
            v[i] /= sqrt(norm2);
        kept++;
    }
    return kept;
}
