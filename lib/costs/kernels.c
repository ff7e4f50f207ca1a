/* Sums of doubles spell their lanes out, as the order of their additions matters. */
#include "costs/kernels.h"

#include "numeric/simd.h"

#include <math.h>
#include <stddef.h>

static double saving(const double *costs, const double *levels, int32_t length)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, length) {
        sum.part[part] += reals_max(reals_load(levels + i) - reals_load(costs + i), reals_all(0));
    }
    return real_sum_total(&sum);
}

static int32_t below(const double *costs, const double *levels, int32_t length, int32_t *places)
{
    int32_t count = 0;
#ifdef DC_KERNELS_AVX512
    __m256i indices = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (int32_t i = 0; i < length; i += REAL_LANES) {
        reals level = reals_load(levels + i);
        __mmask8 mask = _mm512_cmp_pd_mask(reals_load(costs + i), level, _CMP_LT_OQ);
        _mm256_storeu_si256((void *)(places + count), _mm256_maskz_compress_epi32(mask, indices));
        count += __builtin_popcount(mask);
        indices = _mm256_add_epi32(indices, _mm256_set1_epi32(REAL_LANES));
    }
#else
    for (int32_t i = 0; i < length; i++) {
        places[count] = i;
        count += costs[i] < levels[i];
    }
#endif
    return count;
}

static int32_t widen(const double *costs, int32_t length, double *least, double *most)
{
    real_mask tally = {0};
    for (int32_t i = 0; i < length; i += REAL_LANES) {
        reals cost = reals_load(costs + i);
        real_mask usable = cost < INFINITY;
        tally -= usable;
        reals_store(least + i, reals_min(reals_load(least + i), cost));
        reals_store(most + i, reals_max(reals_load(most + i),
                                        reals_select(usable, cost, reals_all(-INFINITY))));
    }
    return (int32_t)mask_total(tally);
}

static void distances(const double *const axes[3], int32_t count, const double from[3],
                      const double *weights, double *restrict result)
{
    const double *xs = axes[0];
    const double *ys = axes[1];
    const double *zs = axes[2];
    const double x = from[0];
    const double y = from[1];
    const double z = from[2];
    for (int32_t i = 0; i < count; i++) {
        double square = (xs[i] - x) * (xs[i] - x) + (ys[i] - y) * (ys[i] - y);
        square = zs != NULL ? square + (zs[i] - z) * (zs[i] - z) : square;
        result[i] = weights != NULL ? weights[i] * sqrt(square) : sqrt(square);
    }
}

const cost_kernels KERNEL_TABLE(cost_kernels) = {saving, below, widen, distances};
