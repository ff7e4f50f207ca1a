/* The kernels of kernels.h, written once for either LANE_BITS.

   A clique of weight w covers an amount of at most w from each member's gain. If each pair of
   members pays the lesser of their amounts out of its penalty, any subset of the clique nets at
   most w. Over all cliques so far a pair has paid at most the lesser of what its two elements have
   had covered, so it may share one more as long as its penalty is at least that. A pair whose
   penalty reaches the lesser gain, a conflict, always may. */
#ifndef DC_QUADRATIC_COVER_LANES_H
#define DC_QUADRATIC_COVER_LANES_H

#include "numeric/simd.h"
#include "problems/quadratic/cover/kernels.h"

#if defined(__SSE2__)
#include <emmintrin.h>
#endif

#if LANE_BITS == 8
typedef uint8_t lane;
#define FOR_LANES(narrow, wide) (narrow)
#else
typedef uint16_t lane;
#define FOR_LANES(narrow, wide) (wide)
#endif

typedef lane lanes __attribute__((vector_size(SIMD_BYTES)));

enum {
    VECTOR_LANES = SIMD_BYTES / sizeof(lane)
};

static inline lanes lanes_load(const lane *source)
{
    lanes loaded;
    memcpy(&loaded, source, sizeof loaded);
    return loaded;
}

static inline lanes lanes_all(lane value)
{
    return value + (lanes){0};
}

/* The difference, or 0 where that is negative. */
static inline lanes lanes_excess(lanes left, lanes right)
{
#if defined(DC_KERNELS_AVX512)
    return (lanes)FOR_LANES(_mm512_subs_epu8, _mm512_subs_epu16)((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX2)
    return (lanes)FOR_LANES(_mm256_subs_epu8, _mm256_subs_epu16)((__m256i)left, (__m256i)right);
#elif defined(__SSE2__)
    return (lanes)FOR_LANES(_mm_subs_epu8, _mm_subs_epu16)((__m128i)left, (__m128i)right);
#else
    return (left - right) & (lanes)(left > right);
#endif
}

static inline lanes lanes_min(lanes left, lanes right)
{
#if defined(DC_KERNELS_AVX512)
    return (lanes)FOR_LANES(_mm512_min_epu8, _mm512_min_epu16)((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX2)
    return (lanes)FOR_LANES(_mm256_min_epu8, _mm256_min_epu16)((__m256i)left, (__m256i)right);
#else
    return left - lanes_excess(left, right);
#endif
}

/* A bit for each lane. */
static inline uint64_t lanes_at_least(lanes left, lanes right)
{
#if defined(DC_KERNELS_AVX512) && LANE_BITS == 8
    return _mm512_cmpge_epu8_mask((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX512)
    return _mm512_cmpge_epu16_mask((__m512i)left, (__m512i)right);
#elif defined(DC_KERNELS_AVX2)
    __m256i holds = (__m256i)(lanes_excess(right, left) == 0);
    return (uint32_t)FOR_LANES(
        _mm256_movemask_epi8(holds),
        _mm_movemask_epi8(
            _mm_packs_epi16(_mm256_castsi256_si128(holds), _mm256_extracti128_si256(holds, 1))));
#elif defined(__SSE2__)
    __m128i holds = (__m128i)(lanes_excess(right, left) == 0);
    return (uint32_t)_mm_movemask_epi8(
        FOR_LANES(holds, _mm_packs_epi16(holds, _mm_setzero_si128())));
#else
    uint64_t bits = 0;
    for (unsigned i = 0; i < VECTOR_LANES; i++) {
        bits |= (uint64_t)(left[i] >= right[i]) << i;
    }
    return bits;
#endif
}

/* The lanes of a word in which the penalty is at least the lesser of `own` and the level. */
static inline uint64_t word_affords(const lane *penalties, const lane *levels, lanes own)
{
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (unsigned i = 0; i < WORD_LANES; i += VECTOR_LANES) {
        bits |= lanes_at_least(lanes_load(penalties + i), lanes_min(own, lanes_load(levels + i)))
                << i;
    }
    return bits;
}

/* The lowest bit that is set, or -1. */
static inline int32_t first_marked(const uint64_t *marks, int32_t words)
{
    int32_t first = -1;
#pragma GCC unroll 4
    for (int32_t word = words - 1; word >= 0; word--) {
        int32_t here = word * WORD_LANES + __builtin_ctzll(marks[word] | (uint64_t)1 << 63U);
        first ^= (first ^ here) & -(int32_t)(marks[word] != 0);
    }
    return first;
}

/* Lets each element that is left join in turn, if it affords all those before it. */
static inline __attribute__((always_inline)) void grow_clique(const cover_task *task, int32_t words,
                                                              const lane *levels, lane *covered,
                                                              uint64_t *left)
{
    const lane *gains = task->gains;
    int32_t length = words * WORD_LANES;
    uint64_t open[COVER_WORDS];
    for (int32_t word = 0; word < words; word++) {
        open[word] = left[word];
    }
#pragma GCC unroll 4
    for (int32_t word = 0; word < words; word++) {
        uint64_t finished = 0;
        while (open[word] != 0) {
            int32_t member = word * WORD_LANES + __builtin_ctzll(open[word]);
            const lane *penalties = (const lane *)task->penalties + (ptrdiff_t)member * length;
            lane level = covered[member] = levels[member];
            finished |= open[word] & -open[word] & -(uint64_t)(level == gains[member]);
#pragma GCC unroll 4
            for (int32_t later = word; later < words; later++) {
                int32_t start = later * WORD_LANES;
                open[later] &= word_affords(penalties + start, levels + start, lanes_all(level));
            }
        }
        left[word] ^= finished;
    }
}

static inline __attribute__((always_inline)) int32_t cover_words(const cover_task *task,
                                                                 int32_t words, uint64_t *left)
{
    const lane *gains = task->gains;
    int32_t length = words * WORD_LANES;
    _Alignas(64) lane covered[COVER_ELEMENTS];
    _Alignas(64) lane levels[COVER_ELEMENTS]; /* what is covered after joining this clique */
    for (int32_t word = 0; word < words; word++) {
        int32_t start = word * WORD_LANES;
        memset(covered + start, 0, WORD_LANES * sizeof *covered);
        left[word] = ~word_affords(covered + start, gains + start, lanes_all(1));
    }
    int32_t spent = 0;
    for (int32_t member; spent < task->budget && (member = first_marked(left, words)) >= 0;) {
        int32_t weight = gains[member] - covered[member];
        weight = weight < task->step ? weight : task->step;
        weight = weight < task->budget - spent ? weight : task->budget - spent;
        spent += weight;
        for (int32_t i = 0; i < length; i += VECTOR_LANES) {
            lanes before = lanes_load(covered + i);
            lanes after =
                before + lanes_min(lanes_load(gains + i) - before, lanes_all((lane)weight));
            memcpy(levels + i, &after, sizeof after);
        }
        grow_clique(task, words, levels, covered, left);
    }
    return spent;
}

/* Short lines, where the search spends its time, get loops of known length. */
static int32_t cover(const cover_task *given, uint64_t *left)
{
    const cover_task task = *given;
    switch (task.words) {
    case 1:
        return cover_words(&task, 1, left);
    case 2:
        return cover_words(&task, 2, left);
    case 3:
        return cover_words(&task, 3, left);
    case 4:
        return cover_words(&task, 4, left);
    default:
        return cover_words(&task, task.words, left);
    }
}

static void subtract(const void *gains, const void *penalties, int32_t words, void *out)
{
    for (int32_t i = 0; i < words * WORD_LANES; i += VECTOR_LANES) {
        lanes rest = lanes_excess(lanes_load((const lane *)gains + i),
                                  lanes_load((const lane *)penalties + i));
        memcpy((lane *)out + i, &rest, sizeof rest);
    }
}

static void gather(const void *line, const int32_t *places, int32_t count, void *out)
{
#pragma GCC unroll 8
    for (int32_t i = 0; i < count; i++) {
        ((lane *)out)[i] = ((const lane *)line)[places[i]];
    }
}

#endif
