/* The oracle of split demand. */
#include "core/tuning.h"
#include "engine/method.h"
#include "generic/branch/branch.h"
#include "problems/capacitated/split/split.h"
#include "problems/capacitated/split/warm_start.h"

static dc_status score_slice(const dc_oracle *oracle, score_job *job)
{
    const capacitated *problem = (const capacitated *)oracle;
    transport *flow = job->partial;
    if (flow == NULL) {
        flow = ARENA_NEW(&job->memory, transport, 1);
        TRY(arena_check(&job->memory));
        capacitated_flow_allocate(flow, &job->memory, problem);
        TRY(arena_check(&job->memory));
        for (int32_t i = 0; i < job->count; i++) {
            transport_set_price(flow, job->items[i], 0);
        }
        job->partial = flow;
    }
    TRY(transport_advance(flow, tuning.capacitated_slice_work));
    job->done = transport_is_done(flow);
    job->score = job->done ? 0 - capacitated_flow_total(problem, flow) : 0;
    return DC_OK;
}

static const method auto_method = {
    .name = "auto", .stages = {&split_lagrangean_part}, .brancher = &suggested_part};

static const part *const parts[] = {&split_lagrangean_part, NULL};
static const method *const methods[] = {&auto_method, NULL};
static const registry split_registry = {parts, methods};

static const oracle_family split_family = {.kind = "capacitated",
                                           .score = oracle_score_by_slices,
                                           .score_slice = score_slice,
                                           .cursor = &flow_cursor_ops,
                                           .registry = &split_registry,
                                           .explain_infeasible = capacitated_explain_infeasible,
                                           .no_solution = CAPACITATED_NO_SOLUTION,
                                           .digest = capacitated_digest,
                                           .release = capacitated_release};

/* Some optimal flow is whole, so scores have the unit of the costs of one quantum. */
static void find_unit(capacitated *problem)
{
    const transport_data *network = &problem->network;
    unit_finder units = {0};
    unit_finder_add(&units, problem->costs->fixed, (size_t)problem->base.n);
    for (int32_t client = 0; client < problem->client_count; client++) {
        double demand = greater((double)network->demands[client], 1);
        for (int64_t pair = network->first_pair[client]; pair < network->first_pair[client + 1];
             pair++) {
            double rate = network->pair_costs[pair] / demand;
            unit_finder_add(&units, &rate, 1);
            units.fractional |= rate * demand != network->pair_costs[pair];
        }
        if (units.irregular) {
            return;
        }
    }
    problem->base.unit = unit_finder_result(units, problem->magnitude);
    problem->base.grain = unit_finder_grain(units, problem->magnitude);
}

dc_status split_create(const capacitated_input *input, dc_oracle **out)
{
    TRY(capacitated_create(&split_family, sizeof(capacitated), input, out));
    find_unit((capacitated *)*out);
    (*out)->warm_start_size = split_warm_start_size((const capacitated *)*out);
    return DC_OK;
}
