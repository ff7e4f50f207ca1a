/* The parts for quadratic functions with few pairs. They hold for any signs and constraints. */
#ifndef DC_QUADRATIC_SPARSE_SPARSE_H
#define DC_QUADRATIC_SPARSE_SPARSE_H

#include "problems/quadratic/sparse/graph.h"

extern const part roof_dual_part;        /* a bound by maximum flow; fixes what persists */
extern const part components_part;       /* solves the small components of the free elements */
extern const part cycles_part;           /* a bound by odd cycles and cliques; suggests a split */
extern const part local_optimality_part; /* excludes what would make a member worth dropping */

/* The tabu search takes seconds on a large root. So that an early stop has both a fair set and a
   useful bound, these two come first. Each acts once on a node. */
extern const part local_search_part; /* a few sweeps of single flips */
extern const part first_bound_part;  /* one round of the cycle bound, and then the tabu search */

static inline bool is_large_root(const search_node *node)
{
    return node->is_root && node->oracle->n >= tuning.quadratic_large_graph &&
           graph_fits(quadratic_of(node));
}

/* A pair that loses more than this is in no set that the search needs, together with the element.
   It may be infinite. See local_optimality.c for the proof and its limits. */
double highest_gain_of(const search_node *node, const quadratic_view *view, int32_t element);

#endif
