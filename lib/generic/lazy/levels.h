/* The levels of the search under a budget, which its forecast walks too. */
#ifndef DC_GENERIC_LAZY_LEVELS_H
#define DC_GENERIC_LAZY_LEVELS_H

#include "generic/lazy/frames.h"
#include "generic/lazy/packing.h"

enum {
    MOST_LEVELS = 32,
    PROBE_WORK = 128,
    GAIN_WORK = 16
};

typedef struct budget_search {
    arena memory;
    lazy_frames *frames;
    packing_item *items; /* those of all levels */
    size_t capacity;
    packing levels[MOST_LEVELS + 1];
    int32_t most_picks;

    packing_goal goal;
    double margin; /* for the rounding of any bound that is below the cutoff */
    int64_t work;
    double too_wide[MOST_LEVELS + 1]; /* by picks: the least gap that was too much work to close */
} budget_search;

/* Lists the free elements, with no gains yet. */
dc_status levels_start(budget_search *search, lazy_frames *frames, const dc_interval *interval,
                       double score);

void levels_follow_cutoff(budget_search *search, double cutoff);

/* Refreshes the stale gains among a level's first `end`, and puts it in order again. */
dc_status levels_refresh(budget_search *search, search_node *node, packing *level, int32_t end);

/* Offers the cursor's set, which is the level's, and leaves fresh candidates or none. */
dc_status levels_settle(budget_search *search, search_node *node, packing *level);

/* Lists the next level, which takes this one's first candidate, unless that closes as it is. */
bool levels_list_next(budget_search *search, int32_t depth);

#endif
