#include "lib/base/isa.h"

const char *const isa_names[ISA_COUNT] = {"portable", "avx2", "avx512"};

static enum isa preferred = ISA_COUNT;

bool isa_supported(enum isa isa)
{
#ifdef __x86_64__
    if (isa == ISA_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
    if (isa == ISA_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#endif
    return isa == ISA_PORTABLE;
}

enum isa isa_current(void)
{
    if (preferred != ISA_COUNT)
        return preferred;
    if (isa_supported(ISA_AVX512))
        return ISA_AVX512;
    return isa_supported(ISA_AVX2) ? ISA_AVX2 : ISA_PORTABLE;
}

void isa_prefer(enum isa isa)
{
    preferred = isa_supported(isa) ? isa : ISA_COUNT;
}
