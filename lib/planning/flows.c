/* Measures the flows of a capacitated answer, and adds up what each site serves. */
#include "planning/flows.h"

#include "problems/capacitated/capacitated.h"

#include <dc/location.h>
#include <dc/places.h>

#include <stdlib.h>

enum {
    MOST_PASSES = 8 /* of moves to nearer sites; each makes room for the next */
};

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

/* ---- Where the value does not depend on a flow's length, the search leaves that to chance. So it
   is for a client without demand, and for every client of a cover. ---- */

static bool may_move(const territory *area, const plan_flow *flow, int32_t site, double distance,
                     const double *loads)
{
    double amount = flow_amount(area, flow);
    if (distance >= flow->distance || distance > area->reach) {
        return false;
    }
    return amount == 0 || (area->only_reach_counts && flow->site >= 0 &&
                           loads[site] + amount <= area->limits->capacities[site] &&
                           (area->limits->least_loads[flow->site] == 0 ||
                            loads[flow->site] - amount >= area->limits->least_loads[flow->site]));
}

static int by_client_and_site(const void *one, const void *other)
{
    const plan_flow *first = one;
    const plan_flow *second = other;
    return first->client != second->client ? first->client - second->client
                                           : first->site - second->site;
}

static void merge_flows(allocation *made)
{
    qsort(made->flows, (size_t)made->flow_count, sizeof *made->flows, by_client_and_site);
    int32_t kept = 0;
    for (int32_t i = 0; i < made->flow_count; i++) {
        if (kept > 0 && by_client_and_site(&made->flows[kept - 1], &made->flows[i]) == 0) {
            made->flows[kept - 1].share =
                fmin(1, made->flows[kept - 1].share + made->flows[i].share);
        } else {
            made->flows[kept++] = made->flows[i];
        }
    }
    made->flow_count = kept;
}

/* `loads` starts at 0 for each site. */
static dc_status shorten_flows(const flow_reading *read, double *loads)
{
    allocation *made = read->made;
    plan_flow *const end = made->flows + made->flow_count;
    for (const plan_flow *flow = made->flows; flow < end; flow++) {
        if (flow->site >= 0) {
            loads[flow->site] += flow_amount(read->area, flow);
        }
    }
    bool moved = true;
    for (int32_t pass = 0; moved && pass < MOST_PASSES; pass++) {
        moved = false;
        for (int32_t i = 0; i < read->count; i++) {
            int32_t site = read->sites[i];
            TRY(measure_from(read, site));
            for (plan_flow *flow = made->flows; flow < end; flow++) {
                if (may_move(read->area, flow, site, read->distances[flow->client], loads)) {
                    loads[flow->site >= 0 ? flow->site : site] -= flow_amount(read->area, flow);
                    loads[site] += flow_amount(read->area, flow);
                    *flow =
                        (plan_flow){flow->client, site, flow->share, read->distances[flow->client]};
                    moved = true;
                }
            }
        }
    }
    merge_flows(made);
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
        load_add(&made->loads[flow->site], own);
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
    double *loads = ARENA_NEW(memory, double, area->site_count);
    TRY(allocation_open(area, memory, out));
    TRY(list_flows(&read, assignment, feasible, memory));
    TRY(measure_flows(&read));
    TRY(area->has_places && feasible ? shorten_flows(&read, loads) : DC_OK);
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
