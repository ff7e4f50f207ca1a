/* Bounds a sum of gains over the sets of an interval: the knapsack bound, for any rows.

   Rows are priced into the gains by Lagrangean multipliers, and the range of sizes is then kept
   exactly. For one budget, or quotas on disjoint groups, this is the linear program's bound. */
#ifndef DC_DUAL_KNAPSACK_H
#define DC_DUAL_KNAPSACK_H

#include "dual/selection.h"

/* At this price an element changes its mind, and moves a row's sum by this weight. */
typedef struct breakpoint {
    double price;
    double weight;
} breakpoint;

/* How far the search for multipliers has come. */
typedef struct knapsack_progress {
    int64_t paused_at; /* the number of a node, or 0 */
    int32_t descents;
    int32_t passes; /* of this descent: odd ones price the rows, and even ones evaluate */
    double size_price;
    double size_first; /* the bound of the first descent */
} knapsack_progress;

typedef struct knapsack_bound {
    arena memory;
    search_node *node;

    /* The caller lists the free elements that a set may take, and their finite gains. */
    int32_t count;
    int32_t *elements;
    double *gains;

    /* The results. */
    double bound;    /* on the sum of the gains taken; -INFINITY if no set is feasible */
    double *reduced; /* by place in the list: the gain less the rows' prices */
    selection best;  /* of the reduced gains */

    int32_t *place_of; /* by element; -1 between calls */
    double *multipliers;
    size_t multiplier_capacity;
    double *scratch;
    breakpoint *breakpoints;
    knapsack_progress progress;
} knapsack_bound;

extern const workspace_type knapsack_bound_type;

/* The interval's rows must have been propagated, as a node's are. With very many entries in them it
   may pause; list the same gains again, and it goes on. */
dc_status knapsack_bound_solve(knapsack_bound *own, const dc_interval *interval);

/* Fixes the elements whose reduced gain alone takes `bound`, which is the node's bound by this
   solution, to the cutoff. The list must hold every free element. Returns whether it fixed any. */
bool knapsack_bound_fix(const knapsack_bound *knapsack, search_node *node, double bound);

#endif
