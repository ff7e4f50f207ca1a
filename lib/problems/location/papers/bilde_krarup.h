/* The lower bound of Bilde and Krarup (1977, section 3), which is also Erlenkotter's dual ascent.

   Each client's price rises along its chain, and every rise is charged to the fixed costs of all
   the sites that the price has reached. While no fixed cost is overspent, the prices add up to a
   lower bound (their Theorem 1). It ignores constraints, so it holds under any. */
#ifndef DC_LOCATION_PAPERS_BILDE_KRARUP_H
#define DC_LOCATION_PAPERS_BILDE_KRARUP_H

#include "problems/location/papers/hammer.h"

typedef struct rising_client {
    int32_t client;
    int32_t reached; /* links */
} rising_client;

typedef struct dual_ascent {
    const hammer *terms;
    double *slack; /* the paper's r_i; 0 for an open site, and INFINITY for a closed one */
    rising_client *rising;
    int32_t rising_count; /* 0 once the ascent has ended */
    int32_t first_marked; /* the first free site to run out of slack, or -1 */
    double fixed_paid;
    double risen;
    double rises;
} dual_ascent;

/* Allocates; the caller checks the arena. */
void dual_ascent_open(dual_ascent *prices, const location *problem, arena *memory);

/* Raises the prices as far as they go, over the sets that `side` allows. It may pause. */
dc_status dual_ascent_solve(dual_ascent *prices, const hammer *terms, const int8_t *side,
                            search_node *node);

/* A lower bound on the cost, with room for rounding, also once a free site's slack is added. */
double dual_ascent_bound(const dual_ascent *prices);

#endif
