/* One level of a search for covers of a few sites, on bit sets and bytes. */
#ifndef DC_LOCATION_TIGHT_COVER_COVER_KERNELS_H
#define DC_LOCATION_TIGHT_COVER_COVER_KERNELS_H

#include "numeric/cpu.h"

#include <stdbool.h>
#include <stdint.h>

enum {
    COVER_WORDS = 4,
    COVER_LINES = 64 * COVER_WORDS /* the most sites, and the most clients */
};

typedef struct line_set {
    uint64_t words[COVER_WORDS];
} line_set;

/* Which sites cover which clients. No site covers more than INT8_MAX. */
typedef struct cover_table {
    int8_t covers[COVER_LINES][COVER_LINES]; /* by client, then site: 1 or 0 */
    line_set sites_of[COVER_LINES];
    line_set clients_of[COVER_LINES];
    bool is_narrow; /* half of the words hold all sites and all clients */
} cover_table;

typedef struct cover_level {
    int8_t gains[COVER_LINES]; /* by site: the uncovered clients that it covers */
    line_set uncovered;
    line_set free_sites;
    line_set branches; /* each cover has one of these sites */
    int32_t uncovered_count;
    int32_t picks;     /* the most sites that may be added */
    int32_t most_gain; /* at least that of any free site */
    int32_t site;      /* of the latest branch */
} cover_level;

typedef struct cover_kernels {
    /* Drops the free sites that gain too little to be in a cover, and sets the branches: none, if
       there is no cover. */
    void (*examine)(const cover_table *table, cover_level *level);

    /* Takes the branch of most gain out of the level, which must have one. Writes what follows from
       choosing it to level[1], and examines that. */
    void (*descend)(const cover_table *table, cover_level *level);
} cover_kernels;

DECLARE_KERNELS(cover_kernels, cover_kernels);

static inline void line_set_add(line_set *set, int32_t line)
{
    set->words[line / 64] |= UINT64_C(1) << (line % 64);
}

static inline void line_set_remove(line_set *set, int32_t line)
{
    set->words[line / 64] &= ~(UINT64_C(1) << (line % 64));
}

static inline int32_t line_set_count(const line_set *set)
{
    int32_t count = 0;
    for (int word = 0; word < COVER_WORDS; word++) {
        count += __builtin_popcountll(set->words[word]);
    }
    return count;
}

static inline bool line_set_is_empty(const line_set *set)
{
    return (set->words[0] | set->words[1] | set->words[2] | set->words[3]) == 0;
}

#endif
