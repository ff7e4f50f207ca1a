/* Who is served from where when some sites are open: assignments, loads and coverage. */
#ifndef DC_PLANNING_LOADS_H
#define DC_PLANNING_LOADS_H

#include "oracle/oracle.h"

#include <math.h>

/* What a plan needs to know of its oracle. Each array is null if the oracle has none. */
typedef struct territory {
    dc_oracle *oracle;
    const struct capacitated *limits; /* the same oracle, if it has capacities */
    const char *problem;              /* as dc_places_text has it */
    const char *unit;                 /* of the distances; "" if it is the user's own */
    int32_t site_count;
    int32_t client_count;
    double *weights;
    double *fixed_costs;
    double *client_points; /* both or neither */
    double *site_points;
    double radius;          /* infinite if none was given */
    double reach;           /* no site serves a client from further away */
    int32_t times;          /* so many open sites within it cover a client */
    bool only_reach_counts; /* within it, the value does not depend on distances */
    bool has_places;
    bool on_globe;          /* points are latitude and longitude */
    bool as_the_crow_flies; /* the points give the distances */
    bool sites_are_clients; /* they have the same points */
} territory;

/* What one site serves, or several. */
typedef struct load {
    int32_t clients;
    double weight;
    double travel; /* the sum of weight times distance */
    double worst;  /* NaN without a client */
    double fixed;
    double capacity; /* 0 if the oracle has none */
} load;

typedef struct plan_flow {
    int32_t client;
    int32_t site;    /* -1 for what is not served */
    double share;    /* of the client's weight */
    double distance; /* INFINITY without a site */
} plan_flow;

typedef struct allocation {
    plan_flow *flows; /* by client; each has one or more */
    int32_t flow_count;
    int32_t *site_of;    /* the one that serves most of it, or -1 */
    double *distance_of; /* to that site, or else to the nearest open one */
    bool *is_covered;
    load *loads; /* for each site, open or not */
    load served;
    load covered;
    load unserved; /* a client counts if any of its weight is */
    double unserved_cost;
    double total_weight;
} allocation;

dc_status territory_read(dc_oracle *oracle, arena *memory, territory *out);

/* The start and the end of making an allocation. */
dc_status allocation_open(const territory *area, arena *memory, allocation *out);
void allocation_sum_sites(const territory *area, const int32_t *sites, int32_t count,
                          allocation *made);

/* Sends each client to its nearest site. */
dc_status allocate_clients(const territory *area, const int32_t *sites, int32_t count,
                           arena *memory, allocation *out);

void load_accumulate(load *sum, load part);

/* The share of the capacity; NaN without a limit. */
static inline double load_used(load sum)
{
    return sum.capacity > 0 && isfinite(sum.capacity) ? sum.weight / sum.capacity : NAN;
}

static inline double load_mean(load sum)
{
    return sum.weight > 0 ? sum.travel / sum.weight : NAN;
}

static inline double client_weight(const territory *area, int32_t client)
{
    return area->weights != NULL ? area->weights[client] : 1;
}

/* A share is a rounded quotient, and a whole amount should come out whole. */
static inline double flow_amount(const territory *area, const plan_flow *flow)
{
    double amount = flow->share * client_weight(area, flow->client);
    return flow->share < 1 && fabs(amount - round(amount)) < 1e-14 * amount ? round(amount)
                                                                            : amount;
}

static inline double covered_share(const territory *area, const allocation *made)
{
    return isfinite(area->radius) ? made->covered.weight / made->total_weight : NAN;
}

#endif
