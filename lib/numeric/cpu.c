/* Asks the processor which vector units it has. */
#include "numeric/cpu.h"

static vector_unit widest_unit(void)
{
#ifdef DC_X86_KERNELS
    __builtin_cpu_init();
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
        return VECTOR_AVX512;
    }
    if (__builtin_cpu_supports("avx2")) {
        return VECTOR_AVX2;
    }
#endif
    return VECTOR_PORTABLE;
}

vector_unit vector_unit_available(vector_unit wanted)
{
    vector_unit widest = widest_unit();
    return wanted == VECTOR_BEST || wanted > widest ? widest : wanted;
}
