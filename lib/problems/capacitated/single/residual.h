/* What is left of the problem at a node: each client's options, and each site's room.

   Options are dropped by bounds that the engine never sees. The least of those bounds is kept, and
   caps every later claim, so that each claim holds for the dropped solutions too. */
#ifndef DC_CAPACITATED_SINGLE_RESIDUAL_H
#define DC_CAPACITATED_SINGLE_RESIDUAL_H

#include "engine/part.h"
#include "problems/capacitated/single/single.h"

typedef struct client_option {
    double cost;
    double share; /* of the client, in the mean of the relaxation's solutions */
    int32_t site;
    int32_t rank; /* among all of the client's pairs */
} client_option;

typedef struct option_list {
    client_option *items; /* the cheapest first */
    int32_t count;
} option_list;

/* The options that a node hands down: a bit for each rank, and the last for all further ones. */
typedef struct kept_options {
    double dropped_bound;
    uint64_t ranks[];
} kept_options;

typedef struct residual {
    const capacitated *problem;
    search_node *node;
    client_option *storage;
    option_list *options; /* by client */
    int32_t *clients;     /* those that still have a choice */
    int32_t client_count;
    int32_t *sites;       /* by client: the site of one that has none */
    int64_t *loads;       /* by site: from those */
    int64_t *reach;       /* by site: the demand that it may yet get */
    double assigned_cost; /* of those clients, rounded down */
    int64_t option_count; /* of the others */
    int64_t required;     /* their demand, as far as it must be served */
    double dropped_bound; /* no solution with a dropped option costs less */
    bool infeasible;
} residual;

/* The caller checks the arena. */
void single_residual_allocate(residual *rest, arena *memory, search_node *node);

/* Lists the options that the node allows, of those kept if that is not null. It may pause. */
dc_status single_residual_load(residual *rest, const kept_options *kept);

/* Drops the options that do not fit, assigns the clients that have one left, and fixes the sites
   that this decides, until nothing changes. It may pause. */
dc_status single_residual_reduce(residual *rest);

void single_residual_save(const residual *rest, kept_options *kept);

/* The site for unserved demand is always in. */
static inline int32_t residual_membership(const residual *rest, int32_t site)
{
    const dc_interval *interval = rest->node->interval;
    return site < interval->n ? interval_membership(interval, site) : DC_IN;
}

static inline int64_t residual_room(const residual *rest, int32_t site)
{
    return rest->problem->network.capacities[site] - rest->loads[site];
}

/* What a site still needs for its least load; negative if it has more. */
static inline int64_t residual_need(const residual *rest, int32_t site)
{
    return rest->problem->network.least_loads[site] - rest->loads[site];
}

/* The score to claim at the gate for a bound on the cost of solutions with the options left. */
static inline double residual_claim(const residual *rest, double bound)
{
    return -lesser(bound > rest->problem->most_total ? INFINITY : bound, rest->dropped_bound);
}

/* Whether solutions that cost at least this may be given up. */
static inline bool residual_may_drop(const residual *rest, double bound)
{
    return -bound <= rest->node->cutoff || bound > rest->problem->most_total;
}

#endif
