/* The interchange heuristic among points, where a move costs only what its neighbourhood has. It
   obeys the node's interval, but for the linear constraints. Each function may pause. */
#ifndef DC_LOCATION_HEURISTICS_LOCAL_SWAPS_H
#define DC_LOCATION_HEURISTICS_LOCAL_SWAPS_H

#include "problems/location/heuristics/cells.h"

typedef struct local_swaps {
    arena memory;
    cells *plan;
    bool *is_candidate; /* by site; the caller marks those that may open */
    bool *is_waiting;
    int32_t *waiting; /* the candidates near which something has changed, in a ring */
    int32_t first_waiting;
    int32_t waiting_count;

    /* A kick's moves, so that they can be undone. */
    cell_move *trail;
    int32_t trail_count;
    int32_t kicked; /* the site that may not close meanwhile, or -1 */
} local_swaps;

extern const workspace_type local_swaps_type;

/* Tries so many random sites around each open one, and as many again where costs are high. */
dc_status swaps_sample(local_swaps *search, search_node *node, int32_t tries);

/* Goes to a local optimum among the candidates. */
dc_status swaps_descend(local_swaps *search, search_node *node);

/* Forces a closed site in, descends around it, and undoes it all if the cost has risen. */
dc_status swaps_kick(local_swaps *search, search_node *node, int32_t site);

#endif
