/* The prices of linear constraints on the cells of a partial assignment. Load them after
   partial_read, so that the placed facilities are the elements that are in. */
#ifndef DC_ASSIGNMENT_PRICES_H
#define DC_ASSIGNMENT_PRICES_H

#include "dual/constraint_prices.h"
#include "problems/assignment/partial.h"

/* Adds them to costs by cell. */
void qap_add_prices(const constraint_prices *prices, const partial_assignment *partial,
                    double *costs);

/* What they add to a bound beyond the cells, less a margin for sums that are no longer exact. */
double qap_priced_offset(const constraint_prices *prices, const qap *problem);

/* The bound, given the least cost of a permutation at such cells. It is INFINITY if no permutation
   costs so much, as the constraints then leave none. */
double qap_priced_bound(const constraint_prices *prices, const qap *problem, double cost);

/* Gives an assignment of the open rows this share of the mean activities. */
void qap_measure(constraint_prices *prices, const partial_assignment *partial,
                 const int32_t *column_of, double share);

/* One adaptive step, for permutations of about this cost. Returns false if no price moved. */
bool qap_adapt_prices(constraint_prices *prices, const qap *problem, double cost);

#endif
