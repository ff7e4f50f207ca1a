/* Where the value does not depend on a flow's length, the search leaves that to chance. So it is
   for a client without demand, and for every client of a cover. A local search moves such a flow to
   a nearer site, or swaps it with one there, within the reach and the sites' limits. */
#include "planning/shorten.h"

#include "problems/capacitated/capacitated.h"

#include <dc/places.h>

#include <stdlib.h>

enum {
    MOST_PASSES = 8 /* each makes room for the next */
};

typedef struct shortening {
    const territory *area;
    plan_flow *flows;
    int32_t flow_count;
    double *loads; /* by site */
    bool changed;

    /* About the site that flows would rather go to. */
    int32_t target;
    double *to_target;  /* by client */
    bool *has_waiting;  /* by site: one of its flows found no room at the target */
    int32_t *residents; /* the flows at the target */
    int32_t resident_count;
    double *to_source; /* by client: the distance to a site that has flows waiting */
} shortening;

/* Whether so much more may go from one site to the other. */
static bool may_shift(const shortening *search, int32_t from, int32_t to, double amount)
{
    const capacitated *limits = search->area->limits;
    int32_t giver = amount > 0 ? from : to;
    int32_t taker = amount > 0 ? to : from;
    return amount == 0 || (search->loads[taker] + fabs(amount) <= limits->capacities[taker] &&
                           (limits->least_loads[giver] == 0 ||
                            search->loads[giver] - fabs(amount) >= limits->least_loads[giver]));
}

static void move_flow(shortening *search, plan_flow *flow, int32_t site, const double *distances)
{
    double amount = flow_amount(search->area, flow);
    if (flow->site >= 0) {
        search->loads[flow->site] -= amount;
    }
    search->loads[site] += amount;
    flow->site = site;
    flow->distance = distances[flow->client];
    search->changed = true;
}

static bool prefers_target(const shortening *search, const plan_flow *flow)
{
    const territory *area = search->area;
    double distance = search->to_target[flow->client];
    return distance < flow->distance && distance <= area->reach &&
           (flow_amount(area, flow) == 0 || (area->only_reach_counts && flow->site >= 0));
}

static void move_to_target(shortening *search)
{
    search->resident_count = 0;
    for (int32_t i = 0; i < search->flow_count; i++) {
        plan_flow *flow = &search->flows[i];
        if (prefers_target(search, flow)) {
            if (may_shift(search, flow->site, search->target, flow_amount(search->area, flow))) {
                move_flow(search, flow, search->target, search->to_target);
            } else {
                search->has_waiting[flow->site] = true;
            }
        }
        if (flow->site == search->target) {
            search->residents[search->resident_count++] = i;
        }
    }
}

/* Takes the swap that saves the most amount times distance, if any saves some. */
static void swap_into_target(shortening *search, int32_t index)
{
    plan_flow *flow = &search->flows[index];
    double amount = flow_amount(search->area, flow);
    double least_loss = amount * (flow->distance - search->to_target[flow->client]);
    int32_t *best = NULL;
    for (int32_t i = 0; i < search->resident_count; i++) {
        const plan_flow *other = &search->flows[search->residents[i]];
        double distance = search->to_source[other->client];
        double other_amount = flow_amount(search->area, other);
        double loss = other_amount * (distance - other->distance);
        if (distance <= search->area->reach && loss < least_loss &&
            may_shift(search, flow->site, search->target, amount - other_amount)) {
            least_loss = loss;
            best = &search->residents[i];
        }
    }
    if (best != NULL) {
        move_flow(search, &search->flows[*best], flow->site, search->to_source);
        move_flow(search, flow, search->target, search->to_target);
        *best = index;
    }
}

static dc_status fill_target(shortening *search, const int32_t *sites, int32_t count)
{
    const dc_oracle *oracle = search->area->oracle;
    TRY(dc_places_assign(oracle, &search->target, 1, NULL, search->to_target));
    move_to_target(search);
    for (const int32_t *source = sites; source < sites + count; source++) {
        if (!search->has_waiting[*source]) {
            continue;
        }
        search->has_waiting[*source] = false;
        TRY(dc_places_assign(oracle, source, 1, NULL, search->to_source));
        for (int32_t i = 0; i < search->flow_count; i++) {
            if (search->flows[i].site == *source && prefers_target(search, &search->flows[i])) {
                swap_into_target(search, i);
            }
        }
    }
    return DC_OK;
}

static dc_status search_in_passes(shortening *search, const int32_t *sites, int32_t count)
{
    for (const plan_flow *flow = search->flows; flow < search->flows + search->flow_count; flow++) {
        if (flow->site >= 0) {
            search->loads[flow->site] += flow_amount(search->area, flow);
        }
    }
    search->changed = true;
    for (int32_t pass = 0; search->changed && pass < MOST_PASSES; pass++) {
        search->changed = false;
        for (int32_t i = 0; i < count; i++) {
            search->target = sites[i];
            TRY(fill_target(search, sites, count));
        }
    }
    return DC_OK;
}

static int by_client_and_site(const void *one, const void *other)
{
    const plan_flow *first = one;
    const plan_flow *second = other;
    return first->client != second->client ? first->client - second->client
                                           : first->site - second->site;
}

/* Two parts of a client may have come to the same site. */
static void merge_flows(allocation *made)
{
    plan_flow *flows = made->flows;
    qsort(flows, (size_t)made->flow_count, sizeof *flows, by_client_and_site);
    int32_t kept = 0;
    for (int32_t i = 0; i < made->flow_count; i++) {
        if (kept > 0 && by_client_and_site(&flows[kept - 1], &flows[i]) == 0) {
            double share = flows[kept - 1].share + flows[i].share;
            flows[kept - 1].share = share > 1 - 1e-12 ? 1 : share;
        } else {
            flows[kept++] = flows[i];
        }
    }
    made->flow_count = kept;
}

dc_status shorten_flows(const territory *area, const int32_t *sites, int32_t count,
                        allocation *made)
{
    arena memory = {0};
    shortening search = {.area = area,
                         .flows = made->flows,
                         .flow_count = made->flow_count,
                         .loads = ARENA_NEW(&memory, double, area->site_count),
                         .to_target = ARENA_NEW(&memory, double, area->client_count),
                         .has_waiting = ARENA_NEW(&memory, bool, area->site_count),
                         .residents = ARENA_NEW(&memory, int32_t, made->flow_count),
                         .to_source = ARENA_NEW(&memory, double, area->client_count)};
    dc_status status = arena_check(&memory);
    if (status == DC_OK) {
        status = search_in_passes(&search, sites, count);
        merge_flows(made);
    }
    arena_free(&memory);
    return status;
}
