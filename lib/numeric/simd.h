/* Vectors for kernel files: the widest that this build of the file has.

   Arrays that kernels read whole are padded to a multiple of SIMD_PADDING. A sum of doubles keeps
   SUM_LANES partial sums whatever the width, so that every build rounds alike. */
#ifndef DC_NUMERIC_SIMD_H
#define DC_NUMERIC_SIMD_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(DC_KERNELS_AVX512)
#define SIMD_BYTES 64
#elif defined(DC_KERNELS_AVX2)
#define SIMD_BYTES 32
#else
#define SIMD_BYTES 16
#endif

#if SIMD_BYTES > 16
#include <immintrin.h>
#endif

enum {
    SIMD_PADDING = 32,
    SUM_LANES = 8,
    REAL_LANES = SIMD_BYTES / 8,
    SUM_PARTS = SUM_LANES / REAL_LANES
};

static inline int32_t simd_padded(int32_t count)
{
    return (count + SIMD_PADDING - 1) / SIMD_PADDING * SIMD_PADDING;
}

typedef double reals __attribute__((vector_size(SIMD_BYTES)));
typedef int64_t real_mask __attribute__((vector_size(SIMD_BYTES)));

static inline reals reals_load(const double *source)
{
    reals loaded;
    memcpy(&loaded, source, sizeof loaded);
    return loaded;
}

static inline void reals_store(double *target, reals values)
{
    memcpy(target, &values, sizeof values);
}

static inline reals reals_all(double value)
{
    return value - (reals){0};
}

static inline reals reals_select(real_mask mask, reals chosen, reals otherwise)
{
    return (reals)((mask & (real_mask)chosen) | (~mask & (real_mask)otherwise));
}

static inline reals reals_min(reals left, reals right)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_min_pd(left, right);
#elif defined(DC_KERNELS_AVX2)
    return _mm256_min_pd(left, right);
#else
    return reals_select(left < right, left, right);
#endif
}

static inline reals reals_max(reals left, reals right)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_max_pd(left, right);
#elif defined(DC_KERNELS_AVX2)
    return _mm256_max_pd(left, right);
#else
    return reals_select(left > right, left, right);
#endif
}

static inline double reals_highest(reals values)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_reduce_max_pd(values);
#else
    double highest = values[0];
    for (int lane = 1; lane < REAL_LANES; lane++) {
        highest = values[lane] > highest ? values[lane] : highest;
    }
    return highest;
#endif
}

static inline int64_t mask_total(real_mask lanes)
{
#if defined(DC_KERNELS_AVX512)
    return _mm512_reduce_add_epi64((__m512i)lanes);
#else
    int64_t total = 0;
    for (int lane = 0; lane < REAL_LANES; lane++) {
        total += lanes[lane];
    }
    return total;
#endif
}

/* Zero-initialise it, and add to it inside FOR_EACH_VECTOR. */
typedef struct real_sum {
    reals part[SUM_PARTS];
} real_sum;

/* Visits an array of doubles a vector at a time, naming each one's index and its part of a sum. */
/* NOLINTBEGIN(bugprone-macro-parentheses): the first two arguments are declared. */
#define FOR_EACH_VECTOR(index, part, length)                                                       \
    for (int32_t block_ = 0; block_ < (length); block_ += SUM_LANES)                               \
    _Pragma("GCC unroll 4") for (int32_t part = 0, index = block_; (part) < SUM_PARTS;             \
                                 (part)++, (index) += REAL_LANES)
/* NOLINTEND(bugprone-macro-parentheses) */

static inline double real_sum_total(const real_sum *sum)
{
    double lane[SUM_LANES];
    memcpy(lane, sum, sizeof lane);
    return ((lane[0] + lane[4]) + (lane[2] + lane[6])) +
           ((lane[1] + lane[5]) + (lane[3] + lane[7]));
}

#endif
