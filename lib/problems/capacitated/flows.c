/* The cheapest flow of split demand to a set of sites. */
#include "core/text.h"
#include "problems/capacitated/capacitated.h"

/* The tolerance of a limit can draw such a share of a client to a full site. It is not listed. */
static const double NEGLIGIBLE_SHARE = 1e-10;

void capacitated_flow_allocate(transport *flow, arena *memory, const capacitated *problem)
{
    transport_allocate(flow, memory, &problem->network);
    if (memory->status == DC_OK) {
        transport_set_price(flow, problem->base.n, 0);
    }
}

double capacitated_flow_total(const capacitated *problem, const transport *flow)
{
    if (flow->state != TRANSPORT_OPTIMAL) {
        return INFINITY;
    }
    accurate_sum total = {transport_cost(flow), 0};
    for (int32_t site = 0; site < problem->base.n; site++) {
        if (transport_is_open(flow, site)) {
            accurate_add(&total, problem->costs->fixed[site]);
        }
    }
    return accurate_total(total);
}

static int32_t list_client(const capacitated *problem, const transport *flow, int32_t client,
                           client_flow *flows)
{
    int64_t demand = problem->network.demands[client];
    int32_t count = 0;
    for (int32_t place = flow->first_of_client[client]; place >= 0;
         place = flow->shipments[place].next_of_client) {
        const shipment *part = &flow->shipments[place];
        int32_t site = part->site < problem->base.n ? part->site : -1;
        double share = part->amount == demand ? 1 : (double)part->amount / (double)demand;
        if (share < NEGLIGIBLE_SHARE) {
            continue;
        }
        int32_t slot = count++;
        for (; slot > 0 && flows[slot - 1].site > site; slot--) {
            flows[slot] = flows[slot - 1];
        }
        flows[slot] = (client_flow){client, site, share, share * part->cost};
    }
    if (count == 1) {
        flows[0] = (client_flow){client, flows[0].site, 1, flows[0].cost / flows[0].share};
    }
    return count;
}

static dc_status solve(const capacitated *problem, const int32_t *sites, int32_t count,
                       arena *memory, transport *flow)
{
    capacitated_flow_allocate(flow, memory, problem);
    TRY(arena_check(memory));
    for (int32_t i = 0; i < count; i++) {
        transport_set_price(flow, sites[i], 0);
    }
    TRY(transport_advance(flow, INT64_MAX));
    if (flow->state != TRANSPORT_OPTIMAL) {
        return FAIL(DC_ERROR_ARGUMENT, "the sites %s cannot serve the demand within their limits",
                    set_text(sites, count));
    }
    return DC_OK;
}

dc_status capacitated_split_flows(const capacitated *problem, const int32_t *sites, int32_t count,
                                  arena *memory, client_flow **flows, int32_t *flow_count)
{
    arena temporary = {0};
    transport flow;
    dc_status status = solve(problem, sites, count, &temporary, &flow);
    if (status == DC_OK) {
        *flows = ARENA_NEW(memory, client_flow, flow.shipment_count);
        status = arena_check(memory);
    }
    *flow_count = 0;
    for (int32_t client = 0; status == DC_OK && client < problem->client_count; client++) {
        *flow_count += list_client(problem, &flow, client, *flows + *flow_count);
    }
    arena_free(&temporary);
    return status;
}
