/* A local search for cheap partial covers, over the whole problem. */
#ifndef DC_COVERING_PARTIAL_WALK_H
#define DC_COVERING_PARTIAL_WALK_H

#include "engine/part.h"
#include "problems/covering/partial/problem.h"

/* Walks for about so much work, on from where it last stopped. At the root, and the first time, it
   starts from the best solution. It may pause. */
dc_status partial_walk(search_node *node, int64_t work);

#endif
