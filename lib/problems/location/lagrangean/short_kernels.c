/* Pricing is bound by the caches, so costs of half the width take half the time. */
#include "problems/location/lagrangean/short_kernels.h"

#include "numeric/simd.h"

/* Wider vectors would gain nothing on columns that come from the second cache or beyond. */
#if SIMD_BYTES > 16
#define SHORT_BYTES 32
#else
#define SHORT_BYTES 16
#endif

typedef int16_t shorts __attribute__((vector_size(SHORT_BYTES)));
typedef uint16_t tallies __attribute__((vector_size(SHORT_BYTES)));
typedef int32_t short_sums __attribute__((vector_size(SHORT_BYTES)));

enum {
    SHORT_LANES = SHORT_BYTES / 2
};

/* The lesser of each two lanes, added up in pairs. */
static inline short_sums paired_minima(shorts left, shorts right)
{
#if SHORT_BYTES == 32
    return (short_sums)_mm256_madd_epi16(_mm256_min_epi16((__m256i)left, (__m256i)right),
                                         _mm256_set1_epi16(1));
#else
    short_sums pairs = (short_sums)(right ^ ((left ^ right) & (left < right)));
    return (pairs & INT16_MAX) + (pairs >> 16);
#endif
}

static inline void store_totals(const short_sums sum[4], int32_t *totals)
{
#if SHORT_BYTES == 32
    __m256i both = _mm256_hadd_epi32(_mm256_hadd_epi32((__m256i)sum[0], (__m256i)sum[1]),
                                     _mm256_hadd_epi32((__m256i)sum[2], (__m256i)sum[3]));
    _mm_storeu_si128((void *)totals, _mm_add_epi32(_mm256_castsi256_si128(both),
                                                   _mm256_extracti128_si256(both, 1)));
#else
    for (int i = 0; i < 4; i++) {
        totals[i] = sum[i][0] + sum[i][1] + sum[i][2] + sum[i][3];
    }
#endif
}

static int32_t quantise_levels(const double *restrict levels, double scale, int32_t length,
                               int16_t *restrict whole)
{
    int32_t sum = 0;
    for (int32_t first = 0; first < length; first += SIMD_PADDING) {
        double scaled[SIMD_PADDING];
        for (int i = 0; i < SIMD_PADDING; i += REAL_LANES) {
            reals_store(scaled + i,
                        reals_min(reals_load(levels + first + i) * scale, reals_all(INT16_MAX)));
        }
        for (int i = 0; i < SIMD_PADDING; i++) {
            whole[(size_t)first + (size_t)i] = (int16_t)scaled[i];
            sum += (int32_t)scaled[i];
        }
    }
    return sum;
}

static void capped_sums(short_columns columns, const int16_t *levels, int32_t *sums)
{
    const size_t vectors = (size_t)columns.length / SHORT_LANES;
    const shorts *matrix = (const void *)columns.matrix;
    const shorts *level = (const void *)levels;
    for (int32_t index = 0; index < columns.site_count; index += 4) {
        const shorts *column[4];
        short_sums sum[4];
        for (int i = 0; i < 4; i++) {
            column[i] = matrix + (size_t)columns.sites[index + i] * vectors;
            sum[i] = (short_sums){0};
        }
        for (size_t part = 0; part < vectors; part += 2) {
            for (int i = 0; i < 4; i++) {
                sum[i] += paired_minima(column[i][part], level[part]) +
                          paired_minima(column[i][part + 1], level[part + 1]);
            }
        }
        store_totals(sum, sums + index);
    }
}

/* Four columns at a time share each load of the levels and the totals. */
static void weigh_below(short_columns columns, const int32_t *weights, int32_t grain,
                        const int16_t *levels, int16_t *scratch, int32_t *totals)
{
    const size_t vectors = (size_t)columns.length / SHORT_LANES;
    const shorts *matrix = (const void *)columns.matrix;
    const shorts *level = (const void *)levels;
    const int shift = __builtin_ctz((unsigned)grain);
    tallies *total = (void *)scratch;
    memset(total, 0, vectors * sizeof *total);
    for (int32_t index = 0; index < columns.site_count; index += 4) {
        const shorts *column[4];
        tallies weight[4];
        for (int i = 0; i < 4; i++) {
            bool listed = index + i < columns.site_count;
            int32_t rounded = listed ? (weights[index + i] + grain / 2) >> shift : 0;
            column[i] = matrix + (size_t)columns.sites[listed ? index + i : index] * vectors;
            weight[i] = (uint16_t)rounded - (tallies){0};
        }
        for (size_t part = 0; part < vectors; part++) {
            tallies sum = total[part];
            for (int i = 0; i < 4; i++) {
                sum += (tallies)(column[i][part] < level[part]) & weight[i];
            }
            total[part] = sum;
        }
    }
    for (size_t i = 0; i < (size_t)columns.length / SIMD_PADDING * SIMD_PADDING; i++) {
        totals[i] = scratch[i] * grain;
    }
}

const short_kernels KERNEL_TABLE(short_kernels) = {
    .quantise_levels = quantise_levels,
    .capped_sums = capped_sums,
    .weigh_below = weigh_below,
};
