/* peak: the single-precision multiply-adds per second of one core with AVX-512; nothing without. */
#include <stdio.h>
#include <time.h>

#ifdef __x86_64__
#include <immintrin.h>

enum { CHAINS = 12, ROUNDS = 200000000, LANES = 16 };

__attribute__((target("avx512f"))) static double rate(void)
{
    __m512 sums[CHAINS], factor = _mm512_set1_ps(1e-9F);
    for (int k = 0; k < CHAINS; k++)
        sums[k] = _mm512_set1_ps((float)k);
    const clock_t start = clock();
    for (long round = 0; round < ROUNDS; round++) {
#pragma GCC unroll 12
        for (int k = 0; k < CHAINS; k++)
            sums[k] = _mm512_fmadd_ps(factor, factor, sums[k]);
        __asm__ volatile("" : "+v"(factor)); /* keeps the loop from being folded */
    }
    const double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    for (int k = 0; k < CHAINS; k++)
        __asm__ volatile("" : : "v"(sums[k]));
    return (double)CHAINS * ROUNDS * LANES / seconds;
}
#endif

int main(void)
{
#ifdef __x86_64__
    if (__builtin_cpu_supports("avx512f"))
        printf("%.4g\n", rate());
#endif
    return 0;
}
