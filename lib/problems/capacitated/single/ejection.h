/* Local search for the assignment to a given set of sites, by shifts and by ejection chains of two
   clients, among which are the swaps. A load may pass its limits at a penalty, whose weights adapt
   at each local optimum, as in Yagiura, Ibaraki and Glover (2004). So the search moves along the
   border of the feasible assignments, where the good ones lie when capacities are tight. Where
   spare room is far from an overload, a shortest path finds a long chain to it. */
#ifndef DC_CAPACITATED_SINGLE_EJECTION_H
#define DC_CAPACITATED_SINGLE_EJECTION_H

#include "engine/part.h"
#include "problems/capacitated/single/single.h"

enum {
    MOST_CANDIDATES = 8
};

typedef struct moving_client {
    int64_t demand;
    double cost;  /* at its site */
    int32_t next; /* among its site's clients, or -1 */
    int32_t previous;
    int32_t candidate_count;
    bool queued;
    int32_t candidates[MOST_CANDIDATES]; /* the sites that it may go to, the cheapest first */
    double costs[MOST_CANDIDATES];
} moving_client;

typedef struct loaded_site {
    int64_t load;
    int64_t least;
    int64_t most;
    double weight; /* of a unit of load beyond those */
    int32_t first; /* of its clients, or -1 */

    /* The cheapest long chain that ends here: its last client, and which candidate this is. */
    double distance;
    int32_t arrival;
    int32_t candidate;
    bool settled;
} loaded_site;

typedef struct ejection_search {
    const capacitated *problem;
    search_node *node;
    moving_client *clients;
    loaded_site *loaded;

    /* The caller sets these, and each client's candidates and site. */
    int32_t *open; /* with room for one more */
    int32_t open_count;
    int32_t *sites;

    double cost;      /* with the fixed costs */
    int32_t violated; /* sites */
    double best_cost; /* INFINITY until an assignment is feasible */
    int32_t *best_sites;
    const double *prices;
    double least_gain;
    double first_weight;

    int32_t *queue; /* of the clients that may have a move */
    int32_t queue_start;
    int32_t queue_count;
} ejection_search;

/* The caller checks the arena. */
void ejection_allocate(ejection_search *search, arena *memory, search_node *node);

/* Sets `first_weight` and `least_gain` by the candidates. */
void ejection_weigh(ejection_search *search);

/* Starts from `sites`, each of which is among its client's candidates, and from the prices
   that balance the loads. */
void ejection_begin(ejection_search *search, const double *prices);

/* The search ends at the first of these. */
typedef struct ejection_effort {
    int32_t patience; /* local optima in a row that bring nothing better */
    int64_t work;
    double enough; /* a cost */
} ejection_effort;

/* It may pause. */
dc_status ejection_improve(ejection_search *search, ejection_effort effort);

#endif
