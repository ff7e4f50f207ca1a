/* The parts for quadratic functions with few pairs. They hold for any signs and constraints. */
#ifndef DC_QUADRATIC_SPARSE_SPARSE_H
#define DC_QUADRATIC_SPARSE_SPARSE_H

#include "problems/quadratic/sparse/graph.h"

enum {
    /* From so many on, no other bound is both affordable and of use, and branching does little. */
    MANY_ELEMENTS = 2000
};

extern const part roof_dual_part;        /* a bound by maximum flow; fixes what persists */
extern const part components_part;       /* solves the small components of the free elements */
extern const part cycles_part;           /* a bound by odd cycles and cliques; suggests a split */
extern const part local_optimality_part; /* excludes what would make a member of S worth dropping */

/* The parts "cut-symmetry" and "tabu"; on a large root, after a quick set and a quick bound. */
extern const part sparse_start_part;
extern const part sparse_search_part;

extern const method sparse_method;

/* Runs the part "cycles" for only a few rounds. */
dc_status cycles_bound_briefly(search_node *node);

/* Whether that method is likely to be the fastest. */
bool sparse_suits(const quadratic *problem, const dc_interval *root);

/* No optimal set holds an element that it may drop, and would gain by dropping. So an element
   tolerates only so much loss from any one neighbour.

   The search needs no other sets of an interval than those within its corrections of the optimum.
   The rest count as infeasible here. A part that is applied alone has no such licence. */

/* It may be infinite. */
double vertex_highest_gain(const search_node *node, const free_graph *graph, int32_t vertex);

#endif
