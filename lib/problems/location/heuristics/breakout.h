/* A way out of local optima where serving everyone is the hard part, as in covering (after Morris,
   1993). The interchange heuristic may leave a client unserved for a penalty. Penalties rise for
   the clients that it leaves, and all fall once it leaves none. */
#ifndef DC_LOCATION_HEURISTICS_BREAKOUT_H
#define DC_LOCATION_HEURISTICS_BREAKOUT_H

#include "problems/location/heuristics/interchange.h"

typedef struct breakout {
    double *penalties; /* by client, as absolute costs */
    int32_t *sites;    /* where the latest descent ended */
    int32_t site_count;
    double least_rise;
    int64_t descents;
} breakout;

void breakout_open(breakout *walk, arena *memory, const location *problem);

/* Starts the next descent; the very first, from the best solution and the relaxation's prices. */
void breakout_start(breakout *walk, interchange *search, search_node *node,
                    const double *multipliers);

/* Learns from the descent once interchange_run has finished it. */
void breakout_finish(breakout *walk, const interchange *search, search_node *node);

#endif
