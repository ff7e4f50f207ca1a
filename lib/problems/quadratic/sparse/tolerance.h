/* No optimal set holds an element that it may drop, and would gain by dropping. So an element
   tolerates only so much loss from any one neighbour.

   The search needs no other sets of an interval than those within its corrections of the optimum.
   The rest count as infeasible here. A part that is applied alone has no such licence. */
#ifndef DC_QUADRATIC_SPARSE_TOLERANCE_H
#define DC_QUADRATIC_SPARSE_TOLERANCE_H

#include "problems/quadratic/sparse/graph.h"

/* It may be infinite. */
double vertex_tolerance(const search_node *node, const free_graph *graph, int32_t vertex);

#endif
