/* The heuristic: takes a set of sites from the ascent, balances its loads by prices, moves each
   site's clients together to a cheaper site, and ends with ejection chains. */
#ifndef DC_CAPACITATED_SINGLE_ROUNDING_H
#define DC_CAPACITATED_SINGLE_ROUNDING_H

#include "core/heap.h"
#include "problems/capacitated/single/ascent.h"
#include "problems/capacitated/single/balancing.h"

typedef struct rounding {
    const ascent *climb;
    ejection_search search;
    balancing balance;
    double spare; /* the room that a set is to have beyond the demand, as a share of it */
    int64_t work; /* of all runs */
    int64_t runs;
    int64_t runs_when_improved; /* when one last found the best solution */

    /* By site. */
    heap_entry *ranking;
    double *cluster_costs;
    int32_t *cluster_counts;

    /* The clients by their site, as linked lists. */
    int32_t *first_member;
    int32_t *next_member;
} rounding;

/* The caller checks the arena. */
void single_rounding_allocate(rounding *heuristic, arena *memory, const ascent *climb);

/* Runs it, unless it has had its share of the work. The ascent has taken a step. It may pause. */
dc_status single_rounding_run_if_due(rounding *heuristic);

#endif
