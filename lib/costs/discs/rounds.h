/* How long a root works on discs before the search takes over. Each round is twice as long as the
   last. */
#ifndef DC_COSTS_DISCS_ROUNDS_H
#define DC_COSTS_DISCS_ROUNDS_H

#include "costs/discs/index.h"

typedef struct disc_rounds {
    const geometry *space;
    int32_t count; /* begun */
    int32_t stalls;
    double gap;
    int64_t search_work; /* for solutions, in this round */
    int64_t bound_work;
} disc_rounds;

void disc_rounds_begin(disc_rounds *rounds, const geometry *space);

/* Begins the next round, if it is worth its time. The table has some typical discs. */
bool disc_rounds_go_on(disc_rounds *rounds, const search_node *node, const disc_table *table);

#endif
