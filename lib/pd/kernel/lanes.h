/* Vectors of the width that this compilation's instruction set has, for the lattice kernel. */
#ifndef PUMPD_PD_KERNEL_LANES_H
#define PUMPD_PD_KERNEL_LANES_H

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

enum {
    LANES = VECTOR_BYTES / sizeof(float),
    DOUBLE_LANES = LANES / 2,
    ALL_LANES = (1 << LANES) - 1
};

ALWAYS_INLINE floats load(const float *from)
{
    floats v;
    memcpy(&v, from, sizeof v);
    return v;
}

/* load(from + shift), for a constant shift of at most 4 from an aligned vector. With AVX-512, each
 * unaligned load straddles two cache lines, and this spares it at the cost of a shuffle. */
ALWAYS_INLINE floats load_shifted(const float *from, int shift)
{
#if defined(__AVX512F__)
    const __m512i low = (__m512i)load(shift < 0 ? from - LANES : from);
    const __m512i high = (__m512i)load(shift < 0 ? from : from + LANES);
    switch (shift) { /* the instruction takes only a literal */
    case -4:
        return (floats)_mm512_alignr_epi32(high, low, LANES - 4);
    case -3:
        return (floats)_mm512_alignr_epi32(high, low, LANES - 3);
    case -2:
        return (floats)_mm512_alignr_epi32(high, low, LANES - 2);
    case -1:
        return (floats)_mm512_alignr_epi32(high, low, LANES - 1);
    case 1:
        return (floats)_mm512_alignr_epi32(high, low, 1);
    case 2:
        return (floats)_mm512_alignr_epi32(high, low, 2);
    case 3:
        return (floats)_mm512_alignr_epi32(high, low, 3);
    case 4:
        return (floats)_mm512_alignr_epi32(high, low, 4);
    default:
        break;
    }
#endif
    return load(from + shift);
}

ALWAYS_INLINE doubles load_doubles(const double *from)
{
    doubles v;
    memcpy(&v, from, sizeof v);
    return v;
}

/* Half a vector of floats, as doubles. */
ALWAYS_INLINE doubles load_widened(const float *from)
{
#if defined(__AVX512F__)
    return _mm512_cvtps_pd(_mm256_loadu_ps(from));
#elif defined(__AVX2__)
    return _mm256_cvtps_pd(_mm_loadu_ps(from));
#else
    return (doubles){from[0], from[1]};
#endif
}

ALWAYS_INLINE void store_widened(double *to, floats v)
{
    float narrow[LANES];
    memcpy(narrow, &v, sizeof v);
    const doubles low = load_widened(narrow), high = load_widened(narrow + DOUBLE_LANES);
    memcpy(to, &low, sizeof low);
    memcpy(to + DOUBLE_LANES, &high, sizeof high);
}

ALWAYS_INLINE void store_narrowed(float *to, doubles v)
{
    typedef float half __attribute__((vector_size(VECTOR_BYTES / 2)));
    const half narrow = __builtin_convertvector(v, half);
    memcpy(to, &narrow, sizeof narrow);
}

ALWAYS_INLINE floats splat(float value)
{
    return value - (floats){0};
}

/* Floats that are not negative order as their bits do, and integer units are less busy. */
ALWAYS_INLINE ints larger(ints a, ints b)
{
#if defined(__AVX512F__)
    return (ints)_mm512_max_epi32((__m512i)a, (__m512i)b);
#elif defined(__AVX2__)
    return (ints)_mm256_max_epi32((__m256i)a, (__m256i)b);
#elif defined(__aarch64__)
    return vmaxq_s32(a, b);
#else
    return ((a > b) & a) | (~(a > b) & b);
#endif
}

ALWAYS_INLINE ints smaller(ints a, ints b)
{
    return ~larger(~a, ~b);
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

/* A bit for each lane below zero. */
ALWAYS_INLINE unsigned lanes_negative(ints v)
{
#if defined(__AVX512F__)
    return _mm512_movepi32_mask((__m512i)v);
#elif defined(__AVX2__)
    return (unsigned)_mm256_movemask_ps((floats)v);
#elif defined(__SSE2__)
    return (unsigned)_mm_movemask_ps((floats)v);
#else
    unsigned bits = 0;
    for (unsigned lane = 0; lane < LANES; lane++)
        bits |= (unsigned)(v[lane] < 0) << lane;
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
