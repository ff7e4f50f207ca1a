/* Bounds the reduced gain of every site: what it saves the discs, less its fixed cost. */
#ifndef DC_LOCATION_PRICED_PRICING_H
#define DC_LOCATION_PRICED_PRICING_H

#include "problems/location/priced/discs.h"

typedef struct pricing {
    arena memory;
    const discs *clients;
    const dc_interval *interval;
    double *gains;     /* by site, and rounded up; any figure if it is out */
    double *estimates; /* of the true gains */

    /* Of the pass under way. */
    double threshold;
    double tolerance;
    int32_t *frontier; /* the nodes of one depth that are still to do; 0 once one is done */
    int32_t *next_frontier;
    int32_t frontier_count;
    int32_t nodes_a_turn;
} pricing;

extern const workspace_type pricing_type;

/* A gain above the threshold, or of a site that is in, is about `tolerance` too high at most.
   A site reaches some `column_length` clients. It may pause. */
dc_status price_sites(pricing *prices, search_node *node, double threshold, double tolerance,
                      double column_length);

#endif
