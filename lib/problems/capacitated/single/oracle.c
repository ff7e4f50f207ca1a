/* The oracle of single sourcing. An assignment is quickly scored; a set of sites takes a search. */
#include "engine/details.h"
#include "generic/branch/branch.h"
#include "oracle/scoring.h"
#include "problems/capacitated/single/single.h"

int64_t single_find_pair(const capacitated *problem, int32_t client, int32_t site)
{
    const transport_data *network = &problem->network;
    for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1];
         pair++) {
        if (network->pair_sites[pair] == site) {
            return pair;
        }
    }
    return -1;
}

/* `loads` is -1 for a closed site, and otherwise 0. The order of the sum is fixed. */
static double total_cost(const capacitated *problem, const int32_t *sites, int64_t *loads)
{
    const transport_data *network = &problem->network;
    accurate_sum total = {0};
    for (int32_t client = 0; client < problem->client_count; client++) {
        int64_t pair = single_find_pair(problem, client, sites[client]);
        if (pair < 0 || loads[sites[client]] < 0) {
            return INFINITY;
        }
        loads[sites[client]] += network->demands[client];
        accurate_add(&total, network->pair_costs[pair]);
    }
    for (int32_t site = 0; site < problem->base.n; site++) {
        if (loads[site] < 0) {
            continue;
        }
        if (loads[site] < network->least_loads[site] || loads[site] > network->capacities[site]) {
            return INFINITY;
        }
        accurate_add(&total, problem->costs->fixed[site]);
    }
    return accurate_total(total);
}

static dc_status score_assignment(const dc_oracle *oracle, const int32_t *items, int32_t count,
                                  const int32_t *details, double *score)
{
    arena memory = {0};
    int64_t *loads = ARENA_NEW(&memory, int64_t, oracle->n + 1);
    TRY(arena_check(&memory));
    for (int32_t site = 0; site < oracle->n; site++) {
        loads[site] = -1;
    }
    for (int32_t i = 0; i < count; i++) {
        loads[items[i]] = 0;
    }
    *score = 0 - total_cost((const capacitated *)oracle, details, loads);
    arena_free(&memory);
    return DC_OK;
}

dc_status single_flows(const capacitated *problem, const int32_t *details, arena *memory,
                       client_flow **flows, int32_t *flow_count)
{
    *flows = ARENA_NEW(memory, client_flow, problem->client_count);
    TRY(arena_check(memory));
    for (int32_t client = 0; client < problem->client_count; client++) {
        int32_t site = details[client];
        double cost = problem->network.pair_costs[single_find_pair(problem, client, site)];
        (*flows)[client] = (client_flow){client, site < problem->base.n ? site : -1, 1, cost};
    }
    *flow_count = problem->client_count;
    return DC_OK;
}

static const method auto_method = {
    .name = "auto", .stages = {&knapsacks_part}, .brancher = &suggested_part};

static const part *const parts[] = {&knapsacks_part, NULL};
static const method *const methods[] = {&auto_method, NULL};
static const registry single_registry = {parts, methods};

static const oracle_family single_family = {.kind = "capacitated",
                                            .score = score_by_search,
                                            .score_details = score_assignment,
                                            .divider = &knapsacks_part,
                                            .cursor = &scoring_cursor_ops,
                                            .registry = &single_registry,
                                            .explain_infeasible = capacitated_explain_infeasible,
                                            .no_solution = CAPACITATED_NO_SOLUTION,
                                            .digest = capacitated_digest,
                                            .release = capacitated_release};

static dc_status describe(capacitated *problem)
{
    dc_oracle *oracle = &problem->base;
    int64_t pair_count = problem->network.first_pair[problem->client_count];
    if (pair_count > INT32_MAX) {
        return FAIL(DC_ERROR_ARGUMENT, "single sourcing takes up to %d usable pairs, not %lld",
                    INT32_MAX, (long long)pair_count);
    }
    unit_finder units = {0};
    unit_finder_add(&units, problem->costs->fixed, (size_t)oracle->n);
    unit_finder_add(&units, problem->network.pair_costs, (size_t)pair_count);
    oracle->unit = unit_finder_result(units, problem->magnitude);
    oracle->grain = unit_finder_grain(units, problem->magnitude);
    oracle->has_costly_nodes = true;
    oracle->detail_count = problem->client_count;
    oracle->most_decisions = (int32_t)pair_count;
    oracle->warm_start_size = knapsacks_warm_start_size(problem);
    return DC_OK;
}

dc_status single_create(const capacitated_input *input, dc_oracle **out)
{
    dc_oracle *oracle = NULL;
    TRY(capacitated_create(&single_family, sizeof(capacitated), input, &oracle));
    return oracle_finish(oracle, describe((capacitated *)oracle), out);
}
