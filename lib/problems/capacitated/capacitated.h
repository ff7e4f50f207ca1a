/* What the two sourcings share: the data, its checks, and the flow of split demand, which is also a
   relaxation of single sourcing. */
#ifndef DC_CAPACITATED_CAPACITATED_H
#define DC_CAPACITATED_CAPACITATED_H

#include "costs/costs.h"
#include "numeric/transport.h"

#include <dc/capacitated.h>

/* A sourcing's own struct starts with this one. */
typedef struct capacitated {
    dc_oracle base;        /* its elements are the sites */
    const location *costs; /* held; it has the fixed costs, and the pairs by site */
    int32_t client_count;
    bool single_source;
    bool has_least_loads;
    bool has_unserved; /* some client may go unserved */

    /* As the host gave them, with the defaults filled in. They are for reports. */
    double *demands;
    double *capacities;
    double *least_loads;
    double *unserved_costs;

    /* What algorithms work on. Its amounts are whole numbers of `quantum`, and have the tolerance
       in them, so loads are compared exactly. No capacity is above total_demand, but for that of a
       site whose least load is. Unserved demand goes to one more site, numbered base.n, which has
       no limit. Without least loads, no pair that is dearer than that one is listed. */
    transport_data network;
    double quantum;
    int64_t total_demand;
    int64_t required_demand; /* of the clients that must be served */
    double *fallback;        /* by client: the cost of its whole demand unserved, or INFINITY */
    double magnitude;        /* the sum of the sizes of all that a solution can be charged */
    double most_total;       /* more than any solution costs */
} capacitated;

/* The arguments of dc_capacitated_create. */
typedef struct capacitated_input {
    const dc_oracle *costs;
    bool single_source;
    const double *demands;
    const double *capacities;
    const double *least_loads;
    const double *unserved_costs;
} capacitated_input;

/* For a sourcing's constructor: checks and copies the input into an oracle of `size` bytes. It
   leaves the unit of the scores, and the size of the warm start, to the caller. */
dc_status capacitated_create(const oracle_family *family, size_t size,
                             const capacitated_input *input, dc_oracle **out);

/* ---- Hooks for both families ---- */

void capacitated_release(dc_oracle *oracle);
dc_status capacitated_digest(const dc_oracle *oracle, uint64_t *digest);
bool capacitated_explain_infeasible(const dc_oracle *oracle, const struct dc_interval *interval,
                                    char *reason, size_t size);

#define CAPACITATED_NO_SOLUTION                                                                    \
    "no choice of sites within the constraints can serve the demand within the sites' limits"

/* Null for an oracle of any other family. */
static inline const capacitated *as_capacitated(const dc_oracle *oracle)
{
    return oracle->family->release == capacitated_release ? (const capacitated *)oracle : NULL;
}

/* ---- Flows of split demand ---- */

/* A flow in which only the site for unserved demand is open. The caller checks the arena. */
void capacitated_flow_allocate(transport *flow, arena *memory, const capacitated *problem);

/* Fixed costs plus the cost of a flow that is done; INFINITY if it is infeasible. */
double capacitated_flow_total(const capacitated *problem, const transport *flow);

typedef struct client_flow {
    int32_t client;
    int32_t site; /* -1 for unserved demand */
    double share; /* of the client's demand */
    double cost;  /* of that share */
} client_flow;

/* Lists the cheapest flows to distinct sites, by client and then by site, in a block of `memory`.
   Fails if the sites cannot serve the demand. */
dc_status capacitated_split_flows(const capacitated *problem, const int32_t *sites, int32_t count,
                                  arena *memory, client_flow **flows, int32_t *flow_count);

#endif
