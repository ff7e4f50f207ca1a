/* One greedy walk up from the smaller end of an interval. It can be paused at any poll. */
#ifndef DC_GENERIC_HEURISTIC_WALK_H
#define DC_GENERIC_HEURISTIC_WALK_H

#include "generic/heuristic/walk_state.h"

extern const workspace_type walk_type;

void walk_start(walk *own, const dc_interval *scope, unsigned style);

/* Walks to the end, or until the node is closed; after that it does nothing. */
dc_status walk_continue(walk *own, search_node *node);

/* Lazy greedy on the node's interval; if there are rows, first by cost and then by gain. */
void fitting_greedy_start(walk *own, const search_node *node, unsigned style);
dc_status fitting_greedy_continue(walk *own, search_node *node);

#endif
