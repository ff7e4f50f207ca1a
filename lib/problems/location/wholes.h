/* Vectors of 32-bit whole numbers, for the kernel files of location. */
#ifndef DC_LOCATION_WHOLES_H
#define DC_LOCATION_WHOLES_H

#include "numeric/simd.h"

typedef int32_t wholes __attribute__((vector_size(SIMD_BYTES)));

enum {
    WHOLE_LANES = SIMD_BYTES / 4,
    BLOCK_VECTORS = SIMD_PADDING / WHOLE_LANES
};

static inline wholes wholes_all(int32_t value)
{
    return value - (wholes){0};
}

static inline wholes wholes_min(wholes left, wholes right)
{
#if defined(DC_KERNELS_AVX512)
    return (wholes)_mm512_min_epi32((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX2)
    return (wholes)_mm256_min_epi32((__m256i)left, (__m256i)right);
#else
    wholes is_less = left < right;
    return (is_less & left) | (~is_less & right);
#endif
}

static inline wholes wholes_max(wholes left, wholes right)
{
#if defined(DC_KERNELS_AVX512)
    return (wholes)_mm512_max_epi32((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX2)
    return (wholes)_mm256_max_epi32((__m256i)left, (__m256i)right);
#else
    wholes is_more = left > right;
    return (is_more & left) | (~is_more & right);
#endif
}

static inline int32_t wholes_highest(wholes values)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_reduce_max_epi32((__m512i)values);
#else
    int32_t highest = values[0];
    for (int lane = 1; lane < WHOLE_LANES; lane++) {
        highest = values[lane] > highest ? values[lane] : highest;
    }
    return highest;
#endif
}

#endif
