/* A first set of sites among points, in linear time. */
#ifndef DC_LOCATION_HEURISTICS_SPREAD_H
#define DC_LOCATION_HEURISTICS_SPREAD_H

#include "problems/location/heuristics/cells.h"

/* Marks a nonempty set of the interval in `plan->is_open`, whatever the linear constraints say.
   It may pause. */
dc_status spread_sites(cells *plan, search_node *node);

#endif
