/* The sum of the linear bounds that an oracle, or each term of a sum, gives. */
#ifndef DC_GENERIC_BOUND_LINEAR_BOUNDS_H
#define DC_GENERIC_BOUND_LINEAR_BOUNDS_H

#include "dual/linear_bound.h"

extern const part linear_bounds_part;

/* For a method's `when`: at a root that is not small, if some family has bounds of its own. */
bool linear_bounds_suit(const search_node *node);

/* For a term whose family has none: the submodular inequalities at S and at the incumbent. */
extern const linear_bound_ops gains_linear_bound;

#endif
