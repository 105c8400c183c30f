/* The run-time choice of vector code.
 * The Makefile compiles each *.simd.c once per instruction set, with ISA set to its name. */
#ifndef PUMPD_BASE_ISA_H
#define PUMPD_BASE_ISA_H

#include <stdbool.h>

enum isa { ISA_PORTABLE, ISA_AVX2, ISA_AVX512, ISA_COUNT };

extern const char *const isa_names[ISA_COUNT];

bool isa_supported(enum isa isa);

/* The widest supported set, unless isa_prefer chose another supported one. */
enum isa isa_current(void);
void isa_prefer(enum isa isa);

#ifndef ISA
#define ISA portable
#endif
#define ISA_PASTE(name, isa) name##_##isa
#define ISA_EXPAND(name, isa) ISA_PASTE(name, isa)

/* Inside a *.simd.c: this compilation's variant of `name`. */
#define ISA_VARIANT(name) ISA_EXPAND(name, ISA)
#define ISA_DECLARE(type, name) type name##_portable, name##_avx2, name##_avx512

/* The address of the variant to use now. */
#ifdef __x86_64__
#define ISA_CHOOSE(name)                                                                           \
    (isa_current() == ISA_AVX512 ? &name##_avx512                                                  \
     : isa_current() == ISA_AVX2 ? &name##_avx2                                                    \
                                 : &name##_portable)
#else
#define ISA_CHOOSE(name) (&name##_portable)
#endif

#if defined(__AVX512F__)
enum { VECTOR_BYTES = 64 };
#elif defined(__AVX2__)
enum { VECTOR_BYTES = 32 };
#else
enum { VECTOR_BYTES = 16 };
#endif

#define ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
