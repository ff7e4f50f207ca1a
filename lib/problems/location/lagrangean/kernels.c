/* Loops on whole numbers are plain, for the compiler to vectorise; sums of doubles spell their
   lanes out, as the order of their additions matters. */
#include "problems/location/lagrangean/kernels.h"

#include "numeric/simd_wholes.h"

#include <math.h>

/* Lets the compiler drop the code for a remainder. */
static inline size_t whole_vectors(int32_t length)
{
    return (size_t)length / SIMD_PADDING * SIMD_PADDING;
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

typedef uint32_t counts __attribute__((vector_size(SIMD_BYTES)));

enum {
    BLOCK_VECTORS = SIMD_PADDING / WHOLE_LANES
};

/* Adds up the lanes of four vectors, together where the unit can. */
static inline void store_totals(const wholes sum[4], int32_t *totals)
{
#if SIMD_BYTES > 16
    __m256i half[4];
    for (int i = 0; i < 4; i++) {
#ifdef DC_KERNELS_AVX512
        half[i] = _mm256_add_epi32(_mm512_castsi512_si256((__m512i)sum[i]),
                                   _mm512_extracti64x4_epi64((__m512i)sum[i], 1));
#else
        half[i] = (__m256i)sum[i];
#endif
    }
    __m256i both =
        _mm256_hadd_epi32(_mm256_hadd_epi32(half[0], half[1]), _mm256_hadd_epi32(half[2], half[3]));
    _mm_storeu_si128((void *)totals, _mm_add_epi32(_mm256_castsi256_si128(both),
                                                   _mm256_extracti128_si256(both, 1)));
#else
    for (int i = 0; i < 4; i++) {
        totals[i] = sum[i][0] + sum[i][1] + sum[i][2] + sum[i][3];
    }
#endif
}

/* Four columns at a time share each load of the levels. */
static void capped_sums(whole_columns columns, const int32_t *levels, int32_t *sums)
{
    const size_t vectors = (size_t)columns.length / WHOLE_LANES;
    const wholes *matrix = (const void *)columns.matrix;
    const wholes *level = (const void *)levels;
    for (int32_t index = 0; index < columns.site_count; index += 4) {
        const wholes *column[4];
        wholes sum[4];
        for (int i = 0; i < 4; i++) {
            column[i] = matrix + (size_t)columns.sites[index + i] * vectors;
            sum[i] = (wholes){0};
        }
        for (size_t part = 0; part < vectors; part += 2) {
            for (int i = 0; i < 4; i++) {
                sum[i] += wholes_min(column[i][part], level[part]) +
                          wholes_min(column[i][part + 1], level[part + 1]);
            }
        }
        store_totals(sum, sums + index);
    }
}

/* A block of clients stays in registers while the columns pass. The sums may wrap around, which
   only misleads one step. */
static void weigh_below(whole_columns columns, const int32_t *weights, const int32_t *levels,
                        int32_t *totals)
{
    for (int32_t first = 0; first < columns.length; first += SIMD_PADDING) {
        const wholes *level = (const wholes *)(const void *)(levels + first);
        counts total[BLOCK_VECTORS] = {{0}};
        for (int32_t index = 0; index < columns.site_count; index++) {
            const wholes *costs =
                (const void *)(columns.matrix +
                               (size_t)columns.sites[index] * (size_t)columns.length + first);
            for (int part = 0; part < BLOCK_VECTORS; part++) {
#ifdef DC_KERNELS_AVX512
                total[part] = (counts)_mm512_mask_add_epi32(
                    (__m512i)total[part],
                    _mm512_cmpgt_epi32_mask((__m512i)level[part], (__m512i)costs[part]),
                    (__m512i)total[part], _mm512_set1_epi32(weights[index]));
#else
                total[part] += (counts)((costs[part] < level[part]) & weights[index]);
#endif
            }
        }
        memcpy(totals + first, total, sizeof total);
    }
}

static void reduce(const double *restrict fixed, const int32_t *restrict sums, int32_t total,
                   double grain, int32_t length, double *restrict reduced)
{
    for (size_t i = 0; i < whole_vectors(length); i++) {
        reduced[i] = fixed[i] - grain * (total - sums[i]);
    }
}

static threshold_rank rank_threshold(const double *values, int32_t count, double threshold)
{
    real_mask tally = {0};
    reals highest = reals_all(-INFINITY);
    reals lowest = reals_all(INFINITY);
    for (int32_t i = 0; i < count; i += REAL_LANES) {
        reals value = reals_load(values + i);
        real_mask is_below = value < threshold;
        tally -= is_below;
        highest = reals_max(highest, reals_select(is_below, value, reals_all(-INFINITY)));
        lowest = reals_min(lowest, reals_select(is_below, reals_all(INFINITY), value));
    }
    return (threshold_rank){(int32_t)mask_total(tally), reals_highest(highest),
                            -reals_highest(-lowest)};
}

static double shortfall(const double *values, int32_t count, double level)
{
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, count) {
        sum.part[part] += reals_max(level - reals_load(values + i), reals_all(0));
    }
    return real_sum_total(&sum);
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

static inline reals stepped(const opening_step *move, int32_t place)
{
    reals moved = reals_load(move->opening + place) -
                  move->step * (reals_load(move->reduced + place) - move->size_price);
    return reals_min(reals_max(moved, reals_all(0)), reals_all(1));
}

static opening_sum try_openings(const opening_step *move)
{
    real_sum sum = {0};
    real_mask fractional = {0};
    FOR_EACH_VECTOR (i, part, move->count) {
        reals opening = stepped(move, i);
        sum.part[part] += opening;
        fractional -= opening * (1 - opening) > 0;
    }
    return (opening_sum){real_sum_total(&sum), (double)mask_total(fractional)};
}

static int32_t move_openings(const opening_step *step, const int32_t *sites, int32_t *active,
                             int32_t *weights)
{
    const opening_step move = *step;
    int32_t count = 0;
    for (int32_t i = 0; i < move.count; i += REAL_LANES) {
        reals opening = stepped(&move, i);
        reals ahead = (2 * opening - reals_load(move.opening + i)) * FULL_WEIGHT;
        wholes_for_reals weight = __builtin_convertvector(ahead, wholes_for_reals);
        reals_store(move.opening + i, opening);
#ifdef DC_KERNELS_AVX512
        __mmask8 mask = _mm256_test_epi32_mask((__m256i)weight, (__m256i)weight);
        _mm256_storeu_si256((void *)(weights + count),
                            _mm256_maskz_compress_epi32(mask, (__m256i)weight));
        _mm256_storeu_si256(
            (void *)(active + count),
            _mm256_maskz_compress_epi32(mask, _mm256_loadu_si256((const void *)(sites + i))));
        count += __builtin_popcount(mask);
#else
        for (int lane = 0; lane < REAL_LANES; lane++) {
            weights[count] = weight[lane];
            active[count] = sites[i + lane];
            count += weight[lane] != 0;
        }
#endif
    }
    return count;
}

static double advance(const multiplier_arrays *arrays, double step)
{
    const multiplier_arrays clients = *arrays;
    real_sum sum = {0};
    FOR_EACH_VECTOR (i, part, clients.length) {
        wholes_for_reals served;
        memcpy(&served, clients.served + i, sizeof served);
        reals subgradient = 1 - __builtin_convertvector(served, reals) * (1.0 / FULL_WEIGHT);
        reals moved = reals_load(clients.multipliers + i) +
                      step * reals_load(clients.step_scale + i) * subgradient;
        moved = reals_min(reals_max(moved, reals_all(0)), reals_load(clients.limit + i));
        reals_store(clients.multipliers + i, moved);
        sum.part[part] += moved;
    }
    return real_sum_total(&sum);
}

const location_kernels KERNEL_TABLE(location_kernels) = {
    .quantise = quantise,
    .quantise_levels = quantise_levels,
    .capped_sums = capped_sums,
    .weigh_below = weigh_below,
    .reduce = reduce,
    .rank_threshold = rank_threshold,
    .shortfall = shortfall,
    .any_outside = any_outside,
    .try_openings = try_openings,
    .move_openings = move_openings,
    .advance = advance,
};
