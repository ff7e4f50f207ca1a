/* A loop inside one node whose turns are shared among threads. While a search has only that node,
   such as a large root, its other threads have nothing else to do. */
#ifndef DC_ENGINE_SHARED_LOOP_H
#define DC_ENGINE_SHARED_LOOP_H

#include "engine/node.h"

/* One turn, of a few milliseconds at most; it returns its work. It may run on any thread, so it
   allocates nothing, leaves the node alone, and writes nothing that another turn reads or writes.
   The result then depends neither on the number of threads nor on pauses. */
typedef int64_t (*loop_turn)(void *context, int32_t turn);

/* Takes the turns from 0 to count - 1. It may pause. */
dc_status node_share_loop(search_node *node, loop_turn take, void *context, int32_t count);

/* Ends the threads that loops have started, up to node->spare_threads, and allows no more. */
void node_end_loop_threads(search_node *node);

#endif
