/* The greedy algorithm, for the heuristics that build on it. */
#ifndef DC_GENERIC_HEURISTIC_GREEDY_H
#define DC_GENERIC_HEURISTIC_GREEDY_H

#include "engine/part.h"

typedef enum greedy_style {
    GREEDY_LAZY = 1,     /* refresh a gain only when it leads */
    GREEDY_BY_COST = 2,  /* under constraints, make another pass that ranks by gain / cost */
    GREEDY_THOROUGH = 4, /* may evaluate T, to bound a function that is not monotone */
    GREEDY_SILENT = 8    /* no offers, no bounds and no checks: any function has a greedy order */
} greedy_style;

typedef struct greedy_result {
    solution last; /* the last pass's set, if feasible; its items last until the next call */
    double bound;  /* on the scope, from that pass */
} greedy_result;

/* Runs greedy on `scope`, a propagated part of the node's interval, and offers its sets. If that is
   the interval itself, it bounds the node too. It may pause. `result` may be null. */
dc_status greedy_solve(search_node *node, const dc_interval *scope, unsigned style,
                       greedy_result *result);

/* The same on the root's interval, unless it has done so already. The plain pass comes first, so
   that a search has all that lazy greedy has in the same time. */
dc_status greedy_solve_root(search_node *node, unsigned style);

/* For a search that has run out of time, perhaps inside greedy: offers the picks so far, completed
   by the best gains known. It gives up at the deadline, and leaves the paused run as it is. */
dc_status greedy_offer_completion(search_node *node, double deadline);

#endif
