/* OpenMP directives that vanish in a build without it. */
#ifndef PUMPD_BASE_PARALLEL_H
#define PUMPD_BASE_PARALLEL_H

#ifdef _OPENMP
#define PRAGMA(...) _Pragma(#__VA_ARGS__)
#define OMP(...) PRAGMA(omp __VA_ARGS__)
#else
#define OMP(...)
#endif

#endif
