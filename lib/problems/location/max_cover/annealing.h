/* Finds discs that cover much weight: greedy on the core, and then simulated annealing. */
#ifndef DC_LOCATION_MAX_COVER_ANNEALING_H
#define DC_LOCATION_MAX_COVER_ANNEALING_H

#include "core/heap.h"
#include "problems/location/max_cover/core.h"

typedef struct annealing {
    site_core *core;
    int32_t *chosen; /* free sites */
    int32_t chosen_count;
    bool *is_chosen;
    heap queue;

    /* By client. */
    uint32_t *weights; /* scaled */
    uint32_t *times_covered;
    uint32_t *bare; /* its weight if it is not covered, and otherwise 0 */

    int64_t covered; /* the scaled weight */
    int64_t total;
} annealing;

/* The caller checks the arena. */
void annealing_open(annealing *search, site_core *core);

/* Chooses sites afresh, by their gains. It may pause, as may the next. */
dc_status annealing_start(annealing *search, search_node *node);

/* Moves sites for about so much work, while the temperature falls to 0. */
dc_status annealing_run(annealing *search, search_node *node, int64_t work);

#endif
