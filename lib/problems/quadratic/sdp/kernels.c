/* Lanes never mix but in `total`, which adds in the same order on every unit. */
#include "problems/quadratic/sdp/kernels.h"

#include "numeric/simd_wholes.h"

#include <math.h>

typedef float floats __attribute__((vector_size(SIMD_BYTES)));
typedef float quarter __attribute__((vector_size(16)));

enum {
    LANES = SIMD_BYTES / 4,
    PARTS = SDP_RANK / LANES,
    CHAINS = 4 /* independent sums, which hide the latency of adding */
};

/* A shorter sum has no direction to speak of. */
static const float LEAST_SQUARE = 1e-24F;

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the first argument is declared. */
#define UNROLLED(index, end) _Pragma("GCC unroll 8") for (int index = 0; (index) < (end); (index)++)
#define INLINED static inline __attribute__((always_inline))

typedef struct wide {
    floats part[PARTS];
} wide;

INLINED floats load(const float *source)
{
    floats loaded;
    memcpy(&loaded, source, sizeof loaded);
    return loaded;
}

INLINED void store(float *target, floats values)
{
    memcpy(target, &values, sizeof values);
}

INLINED floats part_of(const sdp_vector *vector, int part)
{
    return load(vector->coordinates + (ptrdiff_t)part * LANES);
}

/* Folds the upper half onto the lower until one figure is left. */
INLINED float total(wide terms)
{
#pragma GCC unroll 4
    for (int half = PARTS / 2; half > 0; half /= 2) {
        UNROLLED(part, half)
        {
            terms.part[part] += terms.part[part + half];
        }
    }
#if defined(DC_KERNELS_AVX512)
    __m256 eight = _mm512_castps512_ps256(terms.part[0]) +
                   (__m256)_mm512_extractf64x4_pd((__m512d)terms.part[0], 1);
#elif defined(DC_KERNELS_AVX2)
    __m256 eight = terms.part[0];
#endif
#if SIMD_BYTES > 16
    quarter four = _mm256_castps256_ps128(eight) + _mm256_extractf128_ps(eight, 1);
#else
    quarter four = terms.part[0];
#endif
    four += (quarter){four[2], four[3], four[2], four[3]};
    return four[0] + four[1];
}

INLINED float squared_length(wide vector)
{
    UNROLLED(part, PARTS)
    {
        vector.part[part] *= vector.part[part];
    }
    return total(vector);
}

INLINED float component(wide vector, const sdp_vector *along)
{
    UNROLLED(part, PARTS)
    {
        vector.part[part] *= part_of(along, part);
    }
    return total(vector);
}

INLINED wide weighted_sum(const float *row, const sdp_vector *vectors, int32_t count)
{
    wide sums[CHAINS] = {0};
    for (const float *end = row + count; row < end; row += CHAINS, vectors += CHAINS) {
        UNROLLED(chain, CHAINS)
        {
            UNROLLED(part, PARTS)
            {
                sums[chain].part[part] += row[chain] * part_of(vectors + chain, part);
            }
        }
    }
    UNROLLED(part, PARTS)
    {
        sums[0].part[part] =
            (sums[0].part[part] + sums[1].part[part]) + (sums[2].part[part] + sums[3].part[part]);
    }
    return sums[0];
}

INLINED void store_direction(sdp_vector *target, wide vector)
{
    float square_length = squared_length(vector);
    if (square_length > LEAST_SQUARE) {
        float shrink = 1 / sqrtf(square_length);
        UNROLLED(part, PARTS)
        {
            store(target->coordinates + (ptrdiff_t)part * LANES, vector.part[part] * shrink);
        }
    }
}

static void sweep(square weights, int32_t first, sdp_vector *vectors, float *pulls, float overshoot)
{
    for (int32_t vertex = first; vertex < weights.size; vertex++) {
        wide sum =
            weighted_sum(square_row(weights, vertex), vectors, weights.size + weights.carriers);
        float back = overshoot * (pulls[vertex] > 0 ? pulls[vertex] : 0);
        pulls[vertex] = component(sum, vectors + vertex);
        UNROLLED(part, PARTS)
        {
            sum.part[part] -= back * part_of(vectors + vertex, part);
        }
        store_direction(vectors + vertex, sum);
    }
}

static void coast(sdp_vector *vectors, sdp_vector *previous, int32_t count, float momentum)
{
    for (int32_t vertex = 0; vertex < count; vertex++) {
        wide ahead;
        UNROLLED(part, PARTS)
        {
            floats now = part_of(vectors + vertex, part);
            ahead.part[part] = now + momentum * (now - part_of(previous + vertex, part));
        }
        previous[vertex] = vectors[vertex];
        store_direction(vectors + vertex, ahead);
    }
}

static void measure(square weights, const sdp_vector *vectors, float *pulls)
{
    for (int32_t vertex = 0; vertex < weights.size; vertex++) {
        wide sum =
            weighted_sum(square_row(weights, vertex), vectors, weights.size + weights.carriers);
        pulls[vertex] = component(sum, vectors + vertex);
    }
}

static void slacks(const odd_cut *cuts, int32_t count, const sdp_vector *vectors, float *out)
{
    static const float signs[2] = {1, -1};
    for (int32_t i = 0; i < count; i++) {
        wide sum = {0};
        UNROLLED(place, CUT_MEMBERS)
        {
            if (place >= 3 && place % 2 == 1 && place == cuts[i].count) {
                break;
            }
            int32_t member = cuts[i].members[place];
            UNROLLED(part, PARTS)
            {
                sum.part[part] +=
                    signs[member & 1] * part_of(vectors + member_vertex(member), part);
            }
        }
        out[i] = squared_length(sum) - 1;
    }
}

static void products(square target, const sdp_vector *vectors, float *scratch)
{
    square transposed = {scratch, SDP_RANK, target.stride, 0};
    memset(scratch, 0, (size_t)target.stride * SDP_RANK * sizeof *scratch);
    for (int32_t vertex = 0; vertex < target.size; vertex++) {
        for (int32_t axis = 0; axis < SDP_RANK; axis++) {
            square_row(transposed, axis)[vertex] = vectors[vertex].coordinates[axis];
        }
    }
    for (int32_t vertex = 0; vertex < target.size; vertex++) {
        float *row = square_row(target, vertex);
        for (int32_t first = 0; first < target.stride; first += LANES) {
            floats sum = {0};
            UNROLLED(axis, SDP_RANK)
            {
                sum +=
                    vectors[vertex].coordinates[axis] * load(square_row(transposed, axis) + first);
            }
            store(row + first, sum);
        }
        row[vertex] = 0;
    }
}

/* Floats without a sign are ordered as their bits are. The place goes into the lowest bits. */
static int32_t peak(const float *left, const float *right, float sign, int32_t length)
{
    wholes places = wholes_counting();
    wholes best = {0};
    for (int32_t i = 0; i < length; i += LANES) {
        wholes bits = (wholes)(load(left + i) + sign * load(right + i));
        best = wholes_max(best, (bits & (INT32_MAX - PEAK_PLACES + 1)) | (places + i));
    }
    return wholes_highest(best) % PEAK_PLACES;
}

static int32_t peak_outside(const float *values, const odd_cut *cut, int32_t vacant, int32_t size)
{
    wholes places = wholes_counting();
    int32_t held[CUT_MEMBERS];
    UNROLLED(place, CUT_MEMBERS)
    {
        held[place] =
            place < cut->count && place != vacant ? member_vertex(cut->members[place]) : -1;
    }
    wholes best = {0};
    for (int32_t i = 0; i < size; i += LANES, places += LANES) {
        wholes open = places < size;
        UNROLLED(place, CUT_MEMBERS)
        {
            open &= places != held[place];
        }
        wholes bits = (wholes)load(values + i);
        best = wholes_max(best, ((bits & (INT32_MAX - PEAK_PLACES + 1)) | places) & open);
    }
    return wholes_highest(best) % PEAK_PLACES;
}

static void add_scaled(float *target, const float *source, float factor, int32_t length)
{
    for (int32_t i = 0; i < length; i += LANES) {
        store(target + i, load(target + i) + factor * load(source + i));
    }
}

const sdp_kernels KERNEL_TABLE(sdp_kernel_table) = {
    .sweep = sweep,
    .coast = coast,
    .measure = measure,
    .slacks = slacks,
    .products = products,
    .peak = peak,
    .peak_outside = peak_outside,
    .add_scaled = add_scaled,
};
