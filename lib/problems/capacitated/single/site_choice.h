/* The choice of sites in the relaxation. With r the sites' reduced costs and s their room, it is

       minimise the sum of r[i] over fewest to most free sites, with the sum of s[i] >= the demand.

   Its bound is the higher of two: that under the size limits alone, and that under the demand
   alone, which is a 0-1 knapsack of the sites that stay closed. */
#ifndef DC_CAPACITATED_SINGLE_SITE_CHOICE_H
#define DC_CAPACITATED_SINGLE_SITE_CHOICE_H

#include "problems/capacitated/single/packing.h"
#include "problems/capacitated/single/residual.h"

typedef struct site_choice {
    int32_t count; /* of the free sites */
    int32_t *sites;
    int64_t *rooms; /* by place in that list; scaled, so that their sum cannot overflow */
    int64_t demand; /* that the sites which are in have no room for */
    int64_t scale;
    int32_t fewest;
    int32_t most;
    bool size_suffices; /* any allowed number of sites has room for the demand */

    bool *chosen; /* by place: the latest solution */
    int64_t work; /* of the latest call */

    packer knapsack;
    packing_item *items;
    double *gains;
    double *scratch;
} site_choice;

/* The caller checks the arena. */
void site_choice_allocate(site_choice *choice, arena *memory, int32_t site_count);

/* Returns false if no choice has room for the demand. */
bool site_choice_load(site_choice *choice, const residual *rest);

/* Returns the bound, rounded down, and sets `chosen`. The costs are by site. */
double site_choice_solve(site_choice *choice, const double *costs);

/* For a heuristic: sets `chosen` as if the demand were so much more, or to all if that is too much.
 */
void site_choice_leave_room(site_choice *choice, const double *costs, double spare);

/* The bound when the site at a place is on one side. It spoils `chosen`. */
double site_choice_probe(site_choice *choice, const double *costs, int32_t place, int32_t side);

#endif
