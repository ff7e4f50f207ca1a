/* Measures the flows of a capacitated answer, and adds up what each site serves. */
#include "planning/flows.h"

#include "planning/shorten.h"
#include "problems/capacitated/capacitated.h"

#include <dc/location.h>
#include <dc/places.h>

typedef struct flow_reading {
    const territory *area;
    const int32_t *sites;
    int32_t count;
    allocation *made;
    double *distances; /* by client, to one site */
} flow_reading;

static dc_status list_flows(const flow_reading *read, const int32_t *assignment, bool feasible,
                            arena *memory)
{
    allocation *made = read->made;
    client_flow *split = NULL;
    made->flow_count = read->area->client_count;
    if (feasible && assignment == NULL) {
        TRY(capacitated_split_flows(read->area->limits, read->sites, read->count, memory, &split,
                                    &made->flow_count));
    }
    made->flows = ARENA_NEW(memory, plan_flow, made->flow_count);
    TRY(arena_check(memory));
    for (int32_t i = 0; i < made->flow_count; i++) {
        made->flows[i] =
            split != NULL
                ? (plan_flow){split[i].client, split[i].site, split[i].share, INFINITY}
                : (plan_flow){i, feasible && assignment != NULL ? assignment[i] : -1, 1, INFINITY};
    }
    return DC_OK;
}

/* Without a planner's tables, the cost of a unit of demand serves as the distance. */
static dc_status measure_from(const flow_reading *read, int32_t site)
{
    const territory *area = read->area;
    if (area->has_places) {
        return dc_places_assign(area->oracle, &site, 1, NULL, read->distances);
    }
    TRY(dc_location_assign(&area->limits->costs->base, &site, 1, NULL, read->distances));
    for (int32_t client = 0; client < area->client_count; client++) {
        read->distances[client] /= area->weights[client] > 0 ? area->weights[client] : 1;
    }
    return DC_OK;
}

/* Gives each flow its distance, and each client that to its nearest open site. */
static dc_status measure_flows(const flow_reading *read)
{
    allocation *made = read->made;
    for (int32_t client = 0; client < read->area->client_count; client++) {
        made->distance_of[client] = INFINITY;
    }
    for (int32_t i = 0; i < read->count; i++) {
        TRY(measure_from(read, read->sites[i]));
        for (plan_flow *flow = made->flows; flow < made->flows + made->flow_count; flow++) {
            double distance = read->distances[flow->client];
            made->distance_of[flow->client] = fmin(made->distance_of[flow->client], distance);
            flow->distance = flow->site == read->sites[i] ? distance : flow->distance;
        }
    }
    return DC_OK;
}

/* ---- Sums ---- */

/* Takes the flows of one client, and returns the place after them. */
static const plan_flow *add_client(const territory *area, const plan_flow *flow, allocation *made)
{
    int32_t client = flow->client;
    double largest = 0;
    made->site_of[client] = -1;
    made->is_covered[client] = true;
    made->total_weight += client_weight(area, client);
    for (; flow < made->flows + made->flow_count && flow->client == client; flow++) {
        double amount = flow_amount(area, flow);
        made->is_covered[client] &= flow->site >= 0 && flow->distance <= area->radius;
        if (flow->site < 0) {
            made->unserved.clients++;
            made->unserved.weight += amount;
            made->unserved_cost += amount > 0 ? amount * area->limits->unserved_costs[client] : 0;
            continue;
        }
        load own = {.clients = 1,
                    .weight = amount,
                    .travel = amount * flow->distance,
                    .worst = flow->distance};
        load_accumulate(&made->loads[flow->site], own);
        made->covered.weight += flow->distance <= area->radius ? amount : 0;
        if (flow->share > largest) {
            largest = flow->share;
            made->site_of[client] = flow->site;
            made->distance_of[client] = flow->distance;
        }
    }
    made->covered.clients += made->is_covered[client];
    return flow;
}

dc_status allocate_flows(const territory *area, const int32_t *sites, int32_t count,
                         const int32_t *assignment, bool feasible, arena *memory, allocation *out)
{
    flow_reading read = {area, sites, count, out, ARENA_NEW(memory, double, area->client_count)};
    TRY(allocation_open(area, memory, out));
    TRY(list_flows(&read, assignment, feasible, memory));
    TRY(measure_flows(&read));
    TRY(area->has_places && feasible ? shorten_flows(area, sites, count, out) : DC_OK);
    for (const plan_flow *flow = out->flows; flow < out->flows + out->flow_count;) {
        flow = add_client(area, flow, out);
    }
    for (int32_t i = 0; i < count; i++) {
        out->loads[sites[i]].capacity = area->limits->capacities[sites[i]];
    }
    allocation_sum_sites(area, sites, count, out);
    out->served.clients = 0; /* a client with two sites counts once */
    for (int32_t client = 0; client < area->client_count; client++) {
        out->served.clients += out->site_of[client] >= 0;
    }
    return DC_OK;
}
