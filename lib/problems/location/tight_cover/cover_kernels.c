/* Each function is compiled for two numbers of words, so that its loops unroll. */
#include "problems/location/tight_cover/cover_kernels.h"

#include "numeric/simd.h"

#define UNROLLED static inline __attribute__((always_inline))

/* The sites of one word whose gain is at least `least`, which is positive. */
UNROLLED uint64_t gaining(const int8_t *gains, int32_t least)
{
    uint64_t sites = 0;
#if SIMD_BYTES > 16
    for (int half = 0; half < 64; half += 32) {
        __m256i above = _mm256_cmpgt_epi8(_mm256_loadu_si256((const void *)(gains + half)),
                                          _mm256_set1_epi8((char)(least - 1)));
        sites |= (uint64_t)(uint32_t)_mm256_movemask_epi8(above) << half;
    }
#else
    const uint64_t ones = 0x0101010101010101U;
    for (int first = 0; first < 64; first += 8) {
        uint64_t bytes = 0;
        for (int i = 0; i < 8; i++) {
            bytes |= (uint64_t)(uint8_t)gains[first + i] << (8 * i);
        }
        uint64_t flags = ((bytes + ones * (uint64_t)(128 - least)) >> 7U) & ones;
        sites |= (flags * 0x0102040810204080U) >> 56U << first;
    }
#endif
    return sites;
}

/* The sum of the `picks` largest gains, and the least of them. */
UNROLLED int32_t best_gains(cover_level *level, int words, int32_t *least)
{
    int32_t sum = 0;
    for (int32_t gain = level->most_gain; gain > 0; gain--) {
        int32_t count = 0;
        for (int word = 0; word < words; word++) {
            count += __builtin_popcountll(gaining(level->gains + (ptrdiff_t)64 * word, gain) &
                                          level->free_sites.words[word]);
        }
        if (count >= level->picks) {
            *least = gain;
            return sum + gain * level->picks;
        }
        level->most_gain -= count == 0;
        sum += count;
    }
    *least = 0;
    return sum;
}

/* The uncovered client with the fewest free sites. */
UNROLLED int32_t hardest_client(const cover_table *table, const cover_level *level, int words)
{
    int32_t least_key = INT32_MAX;
    for (int word = 0; word < words; word++) {
        for (uint64_t left = level->uncovered.words[word]; left != 0; left &= left - 1) {
            int32_t client = 64 * word + __builtin_ctzll(left);
            int32_t count = 0;
            for (int i = 0; i < words; i++) {
                count += __builtin_popcountll(table->sites_of[client].words[i] &
                                              level->free_sites.words[i]);
            }
            int32_t key = count * COVER_LINES + client;
            least_key = key < least_key ? key : least_key;
        }
    }
    return least_key % COVER_LINES;
}

UNROLLED void examine_words(const cover_table *table, cover_level *level, int words)
{
    level->branches = (line_set){{0}};
    if (level->picks == 0) {
        return;
    }
    if (level->uncovered_count == 0) {
        level->branches = level->free_sites;
        return;
    }
    int32_t least = 0;
    int32_t spare = best_gains(level, words, &least) - level->uncovered_count;
    if (spare < 0) {
        return;
    }
    for (int word = 0; least > spare && word < words; word++) {
        level->free_sites.words[word] &=
            gaining(level->gains + (ptrdiff_t)64 * word, least - spare);
    }
    const line_set *sites = &table->sites_of[hardest_client(table, level, words)];
    for (int word = 0; word < words; word++) {
        level->branches.words[word] = sites->words[word] & level->free_sites.words[word];
    }
}

UNROLLED int32_t best_branch(const cover_level *level, int words)
{
    int32_t best_key = 0;
    for (int word = 0; word < words; word++) {
        for (uint64_t left = level->branches.words[word]; left != 0; left &= left - 1) {
            int32_t site = 64 * word + __builtin_ctzll(left);
            int32_t key = level->gains[site] * COVER_LINES + site;
            best_key = key > best_key ? key : best_key;
        }
    }
    return best_key % COVER_LINES;
}

UNROLLED void descend_words(const cover_table *table, cover_level *level, int words)
{
    int32_t site = level->site = best_branch(level, words);
    line_set_remove(&level->branches, site);
    line_set_remove(&level->free_sites, site);
    cover_level *next = level + 1;
    enum {
        WORD_VECTORS = 64 / SIMD_BYTES
    };
    typedef int8_t bytes __attribute__((vector_size(SIMD_BYTES), aligned(1), may_alias));
    bytes gains[COVER_WORDS * WORD_VECTORS];
    for (int i = 0; i < words * WORD_VECTORS; i++) {
        gains[i] = ((const bytes *)level->gains)[i];
    }
    for (int word = 0; word < words; word++) {
        uint64_t covered = level->uncovered.words[word] & table->clients_of[site].words[word];
        next->uncovered.words[word] = level->uncovered.words[word] ^ covered;
        for (; covered != 0; covered &= covered - 1) {
            const bytes *row = (const bytes *)table->covers[64 * word + __builtin_ctzll(covered)];
            for (int i = 0; i < words * WORD_VECTORS; i++) {
                gains[i] -= row[i];
            }
        }
    }
    for (int i = 0; i < words * WORD_VECTORS; i++) {
        ((bytes *)next->gains)[i] = gains[i];
    }
    next->free_sites = level->free_sites;
    next->uncovered_count = level->uncovered_count - level->gains[site];
    next->picks = level->picks - 1;
    next->most_gain = level->most_gain;
    examine_words(table, next, words);
}

static void examine(const cover_table *table, cover_level *level)
{
    examine_words(table, level, COVER_WORDS);
}

static void descend(const cover_table *table, cover_level *level)
{
    if (table->is_narrow) {
        descend_words(table, level, COVER_WORDS / 2);
    } else {
        descend_words(table, level, COVER_WORDS);
    }
}

const cover_kernels KERNEL_TABLE(cover_kernels) = {.examine = examine, .descend = descend};
