/* The dense kernels that carry the PUM's arithmetic, in the compiler's generic vectors. */
#include "lib/linalg/dense.h"

#include "lib/base/memory.h"

#include <string.h>

typedef double lanes __attribute__((vector_size(VECTOR_BYTES)));

/* A tile of C is TALL vectors by WIDE columns, to fill the registers; a strip of A, DEPTH long,
 * stays in the first cache. */
enum {
    LANES = VECTOR_BYTES / sizeof(double),
    TALL = 2,
    WIDE = LANES == 8 ? 8 : 4,
    STRIP = TALL * LANES,
    DEPTH = 128,
    BAND = 256
};

ALWAYS_INLINE lanes load(const double *from)
{
    lanes v;
    memcpy(&v, from, sizeof v);
    return v;
}

ALWAYS_INLINE void store(double *to, lanes v)
{
    memcpy(to, &v, sizeof v);
}

/* Copies `count` rows into consecutive groups of `width`, padded with zeros. */
ALWAYS_INLINE void pack(const double *from, size_t stride, size_t count, size_t depth, size_t width,
                        double *to)
{
    if (count == width) {
        for (size_t k = 0; k < depth; k++)
            memcpy(to + k * width, from + k * stride, width * sizeof *to);
        return;
    }
    for (size_t k = 0; k < depth; k++)
        for (size_t i = 0; i < width; i++)
            to[k * width + i] = i < count ? from[k * stride + i] : 0;
}

static void tile(const struct product *p, const double *a, const double *b, size_t depth,
                 size_t row, size_t column)
{
    lanes sum[WIDE][TALL] = {{{0}}};
    for (size_t k = 0; k < depth; k++)
#pragma GCC unroll 8
        for (size_t j = 0; j < WIDE; j++)
#pragma GCC unroll 2
            for (size_t i = 0; i < TALL; i++)
                sum[j][i] += load(a + k * STRIP + i * LANES) * b[k * WIDE + j];
    const size_t rows = least(STRIP, p->rows - row), columns = least(WIDE, p->columns - column);
    const double factor = p->factor;
#pragma GCC unroll 8
    for (size_t j = 0; j < WIDE; j++) {
        if (j >= columns)
            break;
        double *c = p->c + (column + j) * p->c_stride + row;
#pragma GCC unroll 2
        for (size_t i = 0; i < TALL; i++) {
            const size_t first = i * LANES;
            double rest[LANES];
            if (first + LANES <= rows) {
                store(c + first, load(c + first) + factor * sum[j][i]);
                continue;
            }
            store(rest, factor * sum[j][i]);
            for (size_t r = first; r < rows; r++)
                c[r] += rest[r - first];
        }
    }
}

void ISA_VARIANT(dense_product)(const struct product *p)
{
    _Alignas(64) double a[STRIP * DEPTH], b[BAND * DEPTH];
    for (size_t k = 0; k < p->depth; k += DEPTH) {
        const size_t depth = least(DEPTH, p->depth - k);
        for (size_t left = 0; left < p->columns; left += BAND) {
            const size_t right = least(left + BAND, p->columns);
            for (size_t j = left; j < right; j += WIDE)
                pack(p->b + k * p->b_stride + j, p->b_stride, least(WIDE, right - j), depth, WIDE,
                     b + (j - left) * depth);
            for (size_t i = p->lower ? left : 0; i < p->rows; i += STRIP) {
                pack(p->a + k * p->a_stride + i, p->a_stride, least(STRIP, p->rows - i), depth,
                     STRIP, a);
                for (size_t j = left; j < right && (!p->lower || j < i + STRIP); j += WIDE)
                    tile(p, a, b + (j - left) * depth, depth, i, j);
            }
        }
    }
}

typedef double quad __attribute__((vector_size(VECTOR_BYTES > 32 ? 32 : VECTOR_BYTES)));
enum { QUAD = sizeof(quad) / sizeof(double) };

/* Patch blocks have 12, 20 or 28 rows, so short vectors leave no remainder. */
void ISA_VARIANT(dense_apply)(size_t rows, size_t columns, const double *a, const double *x,
                              double *y, const double *w, double *z)
{
    const size_t whole = rows / QUAD * QUAD;
    for (size_t j = 0; j < columns; j++, a += rows) {
        const double factor = y ? x[j] : 0;
        quad sums = {0}, column, other;
        double sum = 0;
        for (size_t i = 0; i < whole; i += QUAD) {
            memcpy(&column, a + i, sizeof column);
            if (z) {
                memcpy(&other, w + i, sizeof other);
                sums += column * other;
            }
            if (y) {
                memcpy(&other, y + i, sizeof other);
                other += column * factor;
                memcpy(y + i, &other, sizeof other);
            }
        }
        for (size_t i = whole; y && i < rows; i++)
            y[i] += a[i] * factor;
        if (!z)
            continue;
        for (size_t i = whole; i < rows; i++)
            sum += a[i] * w[i];
        for (size_t i = 0; i < QUAD; i++)
            sum += sums[i];
        z[j] += sum;
    }
}

void ISA_VARIANT(dense_add_block)(size_t rows, size_t columns, double factor, const double *a,
                                  size_t a_stride, double *b, size_t b_stride)
{
    const size_t wide = rows / LANES * LANES, whole = rows / QUAD * QUAD;
    for (size_t j = 0; j < columns; j++, a += a_stride, b += b_stride) {
        for (size_t i = 0; i < wide; i += LANES)
            store(b + i, load(b + i) + factor * load(a + i));
        if (wide < whole) {
            quad from, to;
            memcpy(&from, a + wide, sizeof from);
            memcpy(&to, b + wide, sizeof to);
            to += factor * from;
            memcpy(b + wide, &to, sizeof to);
        }
        for (size_t i = whole; i < rows; i++)
            b[i] += factor * a[i];
    }
}

void ISA_VARIANT(dense_widen)(size_t count, double factor, const float *x, double *y)
{
    for (size_t i = 0; i < count; i++)
        y[i] = factor * (double)x[i];
}
