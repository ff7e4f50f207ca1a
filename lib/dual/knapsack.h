/* The knapsack bound: bounds a sum of gains g over the sets of an interval, under any constraints.

   Lagrangean relaxation (Geoffrion, 1974) prices the constraints A x <= b into the gains,

       bound = y b + the most that (g - y A) x can be for an allowed size of x,

   which holds for all multipliers y >= 0; a lower limit takes y <= 0. For one budget, or quotas on
   disjoint groups, the best y gives the linear program's bound. */
#ifndef DC_DUAL_KNAPSACK_H
#define DC_DUAL_KNAPSACK_H

#include "dual/selection.h"

/* At this multiplier a reduced gain changes sign, which moves the activity by this weight. */
typedef struct breakpoint {
    double price;
    double weight;
} breakpoint;

typedef struct knapsack_bound {
    arena memory;
    search_node *node;

    /* The caller lists the free elements that a set may take, and their finite gains. */
    int32_t count;
    int32_t *elements;
    double *gains;

    /* The results. */
    double bound;    /* on the sum of the gains taken; -INFINITY if no set is feasible */
    double *reduced; /* by place in the list: the gain less the constraints' prices */
    selection best;  /* of the reduced gains */

    const dc_interval *interval;
    int32_t fewest; /* of the listed elements that a set takes */
    int32_t most;
    double size_price; /* the size limit's multiplier */
    int32_t *place_of; /* by element; -1 between calls */
    double *multipliers;
    size_t multiplier_capacity;
    double *scratch;
    breakpoint *breakpoints;
} knapsack_bound;

extern const workspace_type knapsack_bound_type;

/* The interval's constraints must have been propagated, as a node's are. It may pause. */
dc_status knapsack_bound_solve(knapsack_bound *knapsack, const dc_interval *interval);

/* Fixes the elements whose reduced gain alone takes `bound`, which is the node's bound by this
   solution, to the cutoff. The list must hold every free element. Returns whether it fixed any. */
bool knapsack_bound_fix(const knapsack_bound *knapsack, search_node *node, double bound);

#endif
