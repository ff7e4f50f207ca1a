/* The Lagrangean relaxation of the rows that give each client one site, with multipliers u, and of
   the least loads L, with multipliers v >= 0. With d the demands, site i has the reduced cost

       r[i] = f[i] + v[i] L[i] - the most that clients who fit in it gain, at u[j] + v[i] d[j] -
   c[i][j]

   which is a 0-1 knapsack. The bound is the sum of u, plus that of r over the best choice of sites.
 */
#ifndef DC_CAPACITATED_SINGLE_RELAXATION_H
#define DC_CAPACITATED_SINGLE_RELAXATION_H

#include "dual/constraint_prices.h"
#include "problems/capacitated/single/site_choice.h"

/* An item's owner is its client, and its index that of the client's option. */
typedef struct site_knapsack {
    packing_item *items;
    int32_t count;
    int32_t packed; /* the first so many, once it is solved */
    bool solved;
    int64_t weight; /* of all items */
    double total;   /* of their gains */
    double surplus; /* of their gains above the price */
    double price;   /* of a unit of room, when it was last solved */
    double gain;    /* a bound on that of the best packing */
} site_knapsack;

typedef struct relaxation {
    residual *rest;
    double *multipliers; /* u by client, and then v by site */
    constraint_prices prices;
    site_choice choice;
    packer knapsack;
    site_knapsack *sites;

    /* The results. Bounds are rounded down. */
    double bound;
    double base;           /* the bound without the choice among the free sites */
    double *reduced_costs; /* by site */
    int32_t *open;         /* the sites that are in or chosen, and last that for unserved demand */
    int32_t open_count;    /* without that one */
} relaxation;

/* The caller checks the arena. */
void single_relaxation_allocate(relaxation *relaxed, arena *memory, residual *rest);

/* Solves it at the multipliers and the prices. The knapsack of a site that stays closed may be only
   bounded, unless `every_site` is set. It may pause. */
dc_status single_relaxation_solve(relaxation *relaxed, bool every_site);

/* What a client gains at a site. */
static inline double relaxation_gain(const relaxation *relaxed, int32_t client,
                                     const client_option *option)
{
    const capacitated *problem = relaxed->rest->problem;
    return relaxed->multipliers[client] - option->cost +
           relaxed->multipliers[problem->client_count + option->site] *
               (double)problem->network.demands[client];
}

#endif
