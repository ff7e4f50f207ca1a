/* Reads a few of the host's rows side by side, and writes whole lines of the cache. */
#include "costs/dense_kernels.h"

#include "numeric/simd.h"

#include <math.h>

static inline reals load_strided(const double *source, size_t stride)
{
    reals values = {0};
    for (int lane = 0; lane < REAL_LANES; lane++) {
        values[lane] = source[(size_t)lane * stride];
    }
    return values;
}

static inline void stream(double *target, reals values)
{
#if defined(DC_KERNELS_AVX512)
    _mm512_stream_pd(target, values);
#elif defined(DC_KERNELS_AVX2)
    _mm256_stream_pd(target, values);
#else
    reals_store(target, values);
#endif
}

static bool copy(const matrix_band *given, bool *any_negative)
{
    const matrix_band band = *given;
    const location_matrix matrix = *band.matrix;
    real_mask negative = {0};
    real_mask faulty = {0};
    for (int32_t site = 0; site < matrix.site_count; site++) {
        const double *source = matrix.costs + (size_t)site * matrix.site_stride;
        double *column = band.columns + (size_t)site * band.column_length;
        for (int32_t client = band.first; client < band.first + band.count; client += REAL_LANES) {
            reals value =
                load_strided(source + (size_t)client * matrix.client_stride, matrix.client_stride);
            reals cost = band.sign * value;
            real_mask absent = cost == INFINITY;
            if (matrix.weights != NULL) {
                cost = reals_select(absent, cost, cost * reals_load(matrix.weights + client));
            }
            faulty |= ~absent & (cost * 0 != 0);
            negative |= ~absent & (value < 0);
            if (band.streaming) {
                stream(column + client, cost);
            } else {
                reals_store(column + client, cost);
            }
        }
    }
#if SIMD_BYTES > 16
    _mm_sfence();
#endif
    *any_negative |= mask_total(negative) != 0;
    return mask_total(faulty) == 0;
}

const matrix_kernels KERNEL_TABLE(matrix_kernels) = {copy};
