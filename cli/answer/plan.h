/* The figures of a location answer, copied from the library's <dc/plan.h>. */
#ifndef DCSOLVE_ANSWER_PLAN_H
#define DCSOLVE_ANSWER_PLAN_H

#include "common/errors.h"
#include "common/numbers.h"

#include <dc/dc.h>

#include <math.h>
#include <stdbool.h>

/* What one site serves, or several. */
typedef struct load {
    int32_t clients;
    double weight;
    double travel; /* the sum of weight times distance */
    double worst;
    double fixed;
    double capacity;
} load;

typedef struct flow {
    int32_t client;
    int32_t site; /* -1 for what is not served */
    double share;
    double amount;
    double distance;
} flow;

typedef struct plan {
    const dc_oracle *oracle;
    int32_t client_count;
    flow *flows; /* by client; only split demand gives one several */
    int32_t flow_count;
    int32_t *site_of;    /* the one that serves most of it, or -1 */
    double *distance_of; /* to that site, or else to the nearest open one */
    double *weights;     /* these four are null if the tables give none */
    double *fixed_costs;
    double *client_points;
    double *site_points;
    double radius; /* infinite if none was given */
    int32_t times; /* so many open sites within it cover a client */
    load *loads;   /* for each site, open or not */
    load served;
    load unserved;
    double unserved_cost;
    bool *is_covered; /* for each client */
    int32_t covered_clients;
    double covered_share; /* NaN without a radius */
} plan;

/* Under single sourcing, each client's site in the solution of a solver, or else of a study's
   answer; otherwise null. The caller frees it, whatever the outcome. */
outcome fetch_assignment(const dc_oracle *oracle, const dc_solver *solver, const dc_study *study,
                         int32_t answer, int32_t **out);

/* The plan that opens these sites. The caller frees it, whatever the outcome. */
outcome plan_create(dc_oracle *oracle, const int32_t *sites, int32_t count,
                    const int32_t *assignment, plan **out);
void plan_free(plan *chosen);

void load_add(load *sum, load part);

static inline double load_mean(load sum)
{
    return sum.weight > 0 ? sum.travel / sum.weight : NAN;
}

static inline double load_used(load sum)
{
    return sum.capacity > 0 && isfinite(sum.capacity) ? sum.weight / sum.capacity : NAN;
}

static inline double load_worst(load sum)
{
    return sum.clients > 0 ? sum.worst : NAN;
}

static inline double plan_weight(const plan *chosen, int32_t client)
{
    return chosen->weights != NULL ? chosen->weights[client] : 1;
}

static inline bool plan_covers(const plan *chosen, int32_t client)
{
    return chosen->is_covered[client];
}

/* Shorthands for <dc/places.h> that take any oracle. */
int32_t places_count(const dc_oracle *oracle, const char *name);
bool places_say(const dc_oracle *oracle, const char *name, const char *text);

static inline bool has_capacities(const dc_oracle *oracle)
{
    return dc_places_text(oracle, "sourcing") != NULL;
}

/* Of an oracle with places or capacities. */
int32_t client_count_of(const dc_oracle *oracle);

/* As label_of, for a client. */
const char *client_label(const dc_oracle *oracle, int32_t client, figure *room);

/* Such as " km", or "" if the unit is the user's own. */
const char *distance_unit(const dc_oracle *oracle);

figure covered_share(const plan *chosen);

/* Such as " of 2 sites", or "" if one site covers a client. */
figure covering_sites(const plan *chosen);

#endif
