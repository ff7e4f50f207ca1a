/* Vectors of 32-bit whole numbers, for kernel files. */
#ifndef DC_NUMERIC_SIMD_WHOLES_H
#define DC_NUMERIC_SIMD_WHOLES_H

#include "numeric/simd.h"

typedef int32_t wholes __attribute__((vector_size(SIMD_BYTES)));

enum {
    WHOLE_LANES = SIMD_BYTES / 4
};

static inline wholes wholes_load(const int32_t *source)
{
    wholes loaded;
    memcpy(&loaded, source, sizeof loaded);
    return loaded;
}

static inline void wholes_store(int32_t *target, wholes values)
{
    memcpy(target, &values, sizeof values);
}

static inline wholes wholes_all(int32_t value)
{
    return value - (wholes){0};
}

static inline wholes wholes_min(wholes left, wholes right)
{
#if SIMD_BYTES == 64
    return (wholes)_mm512_min_epi32((__m512i)left, (__m512i)right);
#elif SIMD_BYTES == 32
    return (wholes)_mm256_min_epi32((__m256i)left, (__m256i)right);
#else
    return right ^ ((left ^ right) & (left < right));
#endif
}

static inline wholes wholes_max(wholes left, wholes right)
{
#if SIMD_BYTES == 64
    return (wholes)_mm512_max_epi32((__m512i)left, (__m512i)right);
#elif SIMD_BYTES == 32
    return (wholes)_mm256_max_epi32((__m256i)left, (__m256i)right);
#else
    return left ^ ((left ^ right) & (left < right));
#endif
}

/* Each lane's own number. */
static inline wholes wholes_counting(void)
{
    static const int32_t numbers[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return wholes_load(numbers);
}

static inline int32_t wholes_highest(wholes values)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_reduce_max_epi32((__m512i)values);
#else
    int32_t highest = values[0];
#pragma GCC unroll 8
    for (int lane = 1; lane < WHOLE_LANES; lane++) {
        highest = values[lane] > highest ? values[lane] : highest;
    }
    return highest;
#endif
}

#endif
