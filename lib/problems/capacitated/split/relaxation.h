/* The Lagrangean relaxation of the rows that say that each client is served (Goertz and Klose,
   2012). With a multiplier u[i] for each client, no solution costs less than

       L(u) = (the sum of u) + the least sum of (f[j] - K[j](u)) over an allowed set of sites,

   where the set must have room for all demand (choice.h). K[j] is a continuous knapsack: the most
   that shares of u[i] - c[i][j] can add up to within the site's limits. For any price v of a unit
   of load, K[j] is at most

       v * (the capacity, or the least load if v < 0) + the sum of max(u[i] - c[i][j] - v d[i], 0),

   with equality at the best v. A multiplier stays below its client's fallback, so that leaving
   demand unserved never pays. */
#ifndef DC_CAPACITATED_SPLIT_RELAXATION_H
#define DC_CAPACITATED_SPLIT_RELAXATION_H

#include "costs/reach.h"
#include "dual/constraint_prices.h"
#include "problems/capacitated/capacitated.h"
#include "problems/capacitated/split/choice.h"

typedef struct listed_pair {
    double unit_cost;
    int64_t demand;
    int32_t client;
} listed_pair;

typedef struct site_knapsack {
    size_t first_pair;
    int32_t pair_count;
    double price;        /* v */
    double lowest_price; /* the list holds every pair that gains at this price or above */
    double tied_share;   /* of each client that gains exactly 0 */
    double cost;         /* f - K, rounded down */
} site_knapsack;

typedef struct knapsack_item {
    double rate; /* the gain for a unit of demand */
    int64_t weight;
} knapsack_item;

typedef struct split_relaxation {
    arena memory;
    const capacitated *problem;

    /* By client. */
    double *multipliers;
    double *reach; /* the lists hold for multipliers up to here */
    double *served;
    double *unit_multipliers;
    double *per_unit; /* 1 / demand, or 1 without any */

    site_knapsack *knapsacks; /* by site */
    reach_finder finder;
    listed_pair *pairs;
    size_t pair_capacity;
    knapsack_item *items[3];

    /* The interval's sites: those that are in, and then the items of the choice. */
    int32_t *sites;
    int32_t in_count;
    site_choice choice;
    constraint_prices prices;

    double bound;         /* L(u) */
    double without_sites; /* all of it but the choice */
} split_relaxation;

extern const workspace_type split_relaxation_type;

/* Takes in the node's sites. Returns whether any allowed set of them has room for the demand. */
bool split_relaxation_load(split_relaxation *relaxed, const dc_interval *interval);

/* Lists the pairs that can gain within `reach`, at prices down to `margin` below the present ones.
   It may pause. */
dc_status split_relaxation_list(split_relaxation *relaxed, search_node *node, double margin);

/* Finds L(u), and how much of each client its solution serves. It may pause. */
dc_status split_relaxation_solve(split_relaxation *relaxed, search_node *node);

#endif
