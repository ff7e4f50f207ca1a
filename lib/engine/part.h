/* All that a part needs: its node, the gate through which it prunes, and tasks, by which it pauses.
   docs/architecture.md shows how to write one. */
#ifndef DC_ENGINE_PART_H
#define DC_ENGINE_PART_H

#include "engine/incumbent.h"
#include "engine/prune.h"
#include "engine/task.h"

/* Runs a part, under its own name in events and in the profile. It may pause. */
dc_status node_run_part(search_node *node, const part *callee);

/* Propagates the constraints. Then closes the node if it holds no more than one set, or if its dual
   bound is low enough. It may pause. */
dc_status node_settle(search_node *node);

#endif
