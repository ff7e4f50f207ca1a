/* What the gains along a greedy walk prove. */
#ifndef DC_GENERIC_HEURISTIC_WALK_BOUND_H
#define DC_GENERIC_HEURISTIC_WALK_BOUND_H

#include "generic/heuristic/walk_state.h"

/* Refutes the function if it is unproven and an element gains more at `larger` than it did. */
dc_status walk_check_gain(const walk *own, search_node *node, int32_t element,
                          const set_cursor *larger, double gain, double size);

/* Lowers own->bound by the gains known at the present set, which has a value. */
dc_status walk_bound(walk *own, search_node *node);

#endif
