/* Vectors of the width that this compilation's instruction set has, for the lattice kernel. */
#ifndef PUMPD_PD_LANES_H
#define PUMPD_PD_LANES_H

#include "lib/base/isa.h"

#include <stdint.h>
#include <string.h>

#if defined(__SSE2__)
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

typedef float floats __attribute__((vector_size(VECTOR_BYTES)));
typedef int32_t ints __attribute__((vector_size(VECTOR_BYTES)));
typedef double doubles __attribute__((vector_size(VECTOR_BYTES)));

enum { LANES = VECTOR_BYTES / sizeof(float), DOUBLE_LANES = LANES / 2, ALL_LANES = (1 << LANES) - 1 };

ALWAYS_INLINE floats load(const float *from)
{
    floats v;
    memcpy(&v, from, sizeof v);
    return v;
}

ALWAYS_INLINE doubles load_doubles(const double *from)
{
    doubles v;
    memcpy(&v, from, sizeof v);
    return v;
}

ALWAYS_INLINE floats splat(float value)
{
    return value - (floats){0};
}

ALWAYS_INLINE floats larger(floats a, floats b)
{
#if defined(__AVX512F__)
    return _mm512_max_ps(a, b);
#elif defined(__AVX2__)
    return _mm256_max_ps(a, b);
#elif defined(__SSE2__)
    return _mm_max_ps(a, b);
#elif defined(__aarch64__)
    return vmaxq_f32(a, b);
#else
    return (floats)(((a > b) & (ints)a) | (~(a > b) & (ints)b));
#endif
}

/* Zero in the lanes whose bit is clear. */
ALWAYS_INLINE floats keep_lanes(floats v, unsigned bits)
{
#if defined(__AVX512F__)
    return _mm512_maskz_mov_ps((__mmask16)bits, v);
#else
    static const int32_t lane_bits[] = {1, 2, 4, 8, 16, 32, 64, 128};
    ints own;
    memcpy(&own, lane_bits, sizeof own);
    return (floats)((ints)v & ((own & (int32_t)bits) == own));
#endif
}

/* A bit for each lane above the limit. */
ALWAYS_INLINE unsigned lanes_above(floats v, float limit)
{
#if defined(__AVX512F__)
    return _mm512_cmp_ps_mask(v, splat(limit), _CMP_GT_OQ);
#elif defined(__AVX2__)
    return (unsigned)_mm256_movemask_ps((floats)(v > limit));
#elif defined(__SSE2__)
    return (unsigned)_mm_movemask_ps((floats)(v > limit));
#else
    unsigned bits = 0;
    for (unsigned lane = 0; lane < LANES; lane++)
        bits |= (unsigned)(v[lane] > limit) << lane;
    return bits;
#endif
}

/* Ahead of a wave, values fade into the denormal range, where x86 processors crawl. Returns the
 * setting to restore. */
ALWAYS_INLINE unsigned flush_denormals(void)
{
#if defined(__SSE2__)
    const unsigned before = _mm_getcsr();
    _mm_setcsr(before | 0x8040);
    return before;
#else
    return 0;
#endif
}

ALWAYS_INLINE void restore_denormals(unsigned before)
{
#if defined(__SSE2__)
    _mm_setcsr(before);
#else
    (void)before;
#endif
}

#endif
