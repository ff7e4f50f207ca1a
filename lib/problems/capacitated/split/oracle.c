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

dc_status split_create(const capacitated_input *input, dc_oracle **out)
{
    TRY(capacitated_create(&split_family, sizeof(capacitated), input, out));
    (*out)->warm_start_size = split_warm_start_size((const capacitated *)*out);
    return DC_OK;
}
