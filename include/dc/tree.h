/* The quadratic minimum spanning tree. The elements are a graph's edges. */
#ifndef DC_TREE_H
#define DC_TREE_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Minimises, over the spanning trees of a graph, the sum of costs[e] over the tree's edges plus
   pair_costs[e * edge_count + f] over all its edges e and f. So two edges count in both orders, and
   the diagonal adds to `costs`. Either array may be null, for zeros; all figures are finite.

   Edge e joins the different vertices from[e] and to[e]; parallel edges are allowed. A set that is
   no spanning tree has no value, so a solver finds a disconnected graph DC_INFEASIBLE. There are
   at most 2000 vertices and 20,000 edges. */
DC_API dc_status dc_tree_create(int32_t vertex_count, int32_t edge_count, const int32_t *from,
                                const int32_t *to, const double *costs, const double *pair_costs,
                                dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
