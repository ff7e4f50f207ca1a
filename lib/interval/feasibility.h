/* The one rule by which a set meets a constraint: the exact sum of its coefficients passes neither
   limit by more than a tolerance, which depends only on the set and the constraint. So the rule is
   the same in whatever order a set is summed. docs/modelling.md gives the formula. */
#ifndef DC_INTERVAL_FEASIBILITY_H
#define DC_INTERVAL_FEASIBILITY_H

#include "interval/constraints.h"

/* Writes all that follows from a constraint's given limits and its entries. */
void constraint_measure(linear_constraint *constraint, const constraint_entry *entries);

/* The first constraint that distinct items break, or -1. Sets every constraint's trial_sum. */
int32_t constraints_find_broken(const constraint_list *list, const int32_t *items, int32_t count);

/* The first constraint whose given limits distinct items pass by enough for a user to care, or -1.
   Writes by how much. Only huge numbers get so much tolerance. */
int32_t constraints_find_strained(const constraint_list *list, const int32_t *items, int32_t count,
                                  double *excess);

#endif
