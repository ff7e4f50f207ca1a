/* Loops on whole numbers are plain, for the compiler to vectorise; sums of doubles spell their
   lanes out, as the order of their additions matters. */
#include "problems/location/kernels.h"

#include "numeric/simd.h"

#include <math.h>

/* Lets the compiler drop the code for a remainder. */
static inline size_t whole_vectors(int32_t length)
{
    return (size_t)length / SIMD_PADDING * SIMD_PADDING;
}

static double saving(const double *costs, const double *levels, int32_t length)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, length) {
        sum.part[part] += reals_max(reals_load(levels + i) - reals_load(costs + i), reals_all(0));
    }
    return real_sum_total(&sum);
}

/* Reads levels[i * level_step], so that a step of 0 gives one level for all. */
static inline int32_t list_below(const double *costs, const double *levels, int32_t level_step,
                                 int32_t length, int32_t *places)
{
    int32_t count = 0;
#ifdef DC_KERNELS_AVX512
    __m256i indices = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (int32_t i = 0; i < length; i += REAL_LANES) {
        reals level = level_step == 0 ? reals_all(*levels) : reals_load(levels + i);
        __mmask8 mask = _mm512_cmp_pd_mask(reals_load(costs + i), level, _CMP_LT_OQ);
        _mm256_storeu_si256((void *)(places + count), _mm256_maskz_compress_epi32(mask, indices));
        count += __builtin_popcount(mask);
        indices = _mm256_add_epi32(indices, _mm256_set1_epi32(REAL_LANES));
    }
#else
    for (int32_t i = 0; i < length; i++) {
        places[count] = i;
        count += costs[i] < levels[(ptrdiff_t)i * level_step];
    }
#endif
    return count;
}

static int32_t below(const double *costs, const double *levels, int32_t length, int32_t *places)
{
    return list_below(costs, levels, 1, length, places);
}

static int32_t widen(const double *costs, int32_t length, double *least, double *most)
{
    real_mask counts = {0};
    for (int32_t i = 0; i < length; i += REAL_LANES) {
        reals cost = reals_load(costs + i);
        real_mask usable = cost < INFINITY;
        counts -= usable;
        reals_store(least + i, reals_min(reals_load(least + i), cost));
        reals_store(most + i, reals_max(reals_load(most + i),
                                        reals_select(usable, cost, reals_all(-INFINITY))));
    }
    return (int32_t)mask_total(counts);
}

typedef int32_t wholes_for_reals __attribute__((vector_size(SIMD_BYTES / 2)));

static void quantise(const double *values, const double *origins, double scale, int32_t length,
                     int32_t *whole)
{
    for (int32_t i = 0; i < length; i += REAL_LANES) {
        reals scaled = (reals_load(values + i) - reals_load(origins + i)) * scale;
        wholes_for_reals rounded =
            __builtin_convertvector(reals_min(scaled, reals_all(INT32_MAX)), wholes_for_reals);
        memcpy(whole + i, &rounded, sizeof rounded);
    }
}

static int32_t quantise_levels(const double *restrict levels, double scale, int32_t length,
                               int32_t *restrict whole)
{
    int32_t sum = 0;
    for (size_t i = 0; i < whole_vectors(length); i++) {
        whole[i] = (int32_t)(levels[i] * scale);
        sum += whole[i];
    }
    return sum;
}

static inline const int32_t *row_at(whole_rows rows, int32_t index)
{
    int32_t site = rows.sites[index < rows.site_count ? index : rows.site_count - 1];
    return rows.matrix + (size_t)site * (size_t)rows.length;
}

static inline int32_t least(int32_t left, int32_t right)
{
    return left < right ? left : right;
}

/* Four rows at a time share each load of the levels. `sums` is padded. */
static void capped_sums(whole_rows rows, const int32_t *restrict levels, int32_t *restrict sums)
{
    for (int32_t index = 0; index < rows.site_count; index += 4) {
        const int32_t *row[4] = {row_at(rows, index), row_at(rows, index + 1),
                                 row_at(rows, index + 2), row_at(rows, index + 3)};
        int32_t sum[4] = {0};
        for (size_t i = 0; i < whole_vectors(rows.length); i++) {
            sum[0] += least(row[0][i], levels[i]);
            sum[1] += least(row[1][i], levels[i]);
            sum[2] += least(row[2][i], levels[i]);
            sum[3] += least(row[3][i], levels[i]);
        }
        memcpy(sums + index, sum, sizeof sum);
    }
}

static void count_below(whole_rows rows, const int32_t *restrict levels, int32_t *restrict counts)
{
    memset(counts, 0, (size_t)rows.length * sizeof *counts);
    for (int32_t index = 0; index < rows.site_count; index++) {
        const int32_t *row = row_at(rows, index);
        for (size_t i = 0; i < whole_vectors(rows.length); i++) {
            counts[i] += row[i] < levels[i];
        }
    }
}

static void reduce(const double *restrict fixed, const int32_t *restrict sums, int32_t total,
                   double grain, int32_t length, double *restrict reduced)
{
    for (size_t i = 0; i < whole_vectors(length); i++) {
        reduced[i] = fixed[i] - grain * (total - sums[i]);
    }
}

static survey survey_values(const double *values, int32_t count, double threshold)
{
    real_mask counts = {0};
    reals highest = reals_all(-INFINITY);
    reals lowest = reals_all(INFINITY);
    for (int32_t i = 0; i < count; i += REAL_LANES) {
        reals value = reals_load(values + i);
        real_mask is_below = value < threshold;
        counts -= is_below;
        highest = reals_max(highest, reals_select(is_below, value, reals_all(-INFINITY)));
        lowest = reals_min(lowest, reals_select(is_below, reals_all(INFINITY), value));
    }
    return (survey){(int32_t)mask_total(counts), reals_highest(highest), -reals_highest(-lowest)};
}

static int32_t below_threshold(const double *values, int32_t count, double threshold,
                               int32_t *places)
{
    return list_below(values, &threshold, 0, count, places);
}

static bool any_outside(const double *values, int32_t count, double low, double high)
{
    real_mask outside = {0};
    for (int32_t i = 0; i < count; i += REAL_LANES) {
        reals value = reals_load(values + i);
        outside |= (value <= low) | ((value >= high) & (value < INFINITY));
    }
    return mask_total(outside) != 0;
}

static void shrink(double *values, int32_t length, double factor)
{
    for (size_t i = 0; i < whole_vectors(length); i++) {
        values[i] *= factor;
    }
}

static double move(const ascent_arrays *arrays, double step)
{
    const ascent_arrays at = *arrays;
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, at.length) {
        reals shift = step * reals_load(at.stride + i) * reals_load(at.direction + i);
        reals moved = reals_max(reals_load(at.centre + i) + shift, reals_all(0));
        moved = reals_min(moved, reals_load(at.limit + i));
        reals_store(at.trial + i, moved);
        sum.part[part] += moved;
    }
    return real_sum_total(&sum);
}

static ascent_products measure(const ascent_arrays *arrays)
{
    const ascent_arrays at = *arrays;
    real_sum slope_slope = {0};
    real_sum slope_direction = {0};
    FOR_EACH_VECTOR (i, part, at.length) {
        wholes_for_reals served;
        memcpy(&served, at.served + i, sizeof served);
        reals slope = 1 - __builtin_convertvector(served, reals);
        real_mask at_limit = reals_load(at.trial + i) >= reals_load(at.limit + i);
        slope = reals_select(at_limit, reals_min(slope, reals_all(0)), slope);
        reals_store(at.slope + i, slope);
        reals weighted = slope * reals_load(at.stride + i);
        slope_slope.part[part] += weighted * slope;
        slope_direction.part[part] += weighted * reals_load(at.direction + i);
    }
    return (ascent_products){real_sum_total(&slope_slope), real_sum_total(&slope_direction)};
}

static void blend(const ascent_arrays *arrays, double share)
{
    double *restrict direction = arrays->direction;
    const double *restrict slope = arrays->slope;
    for (size_t i = 0; i < whole_vectors(arrays->length); i++) {
        direction[i] += share * (slope[i] - direction[i]);
    }
}

const location_kernels KERNEL_TABLE(location_kernels) = {
    .saving = saving,
    .below = below,
    .widen = widen,
    .quantise = quantise,
    .quantise_levels = quantise_levels,
    .capped_sums = capped_sums,
    .count_below = count_below,
    .reduce = reduce,
    .survey = survey_values,
    .below_threshold = below_threshold,
    .any_outside = any_outside,
    .shrink = shrink,
    .move = move,
    .measure = measure,
    .blend = blend,
};
