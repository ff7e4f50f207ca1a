/* The cursor keeps its set's flow. A gain comes from a second flow, which starts from the first's
   prices, so that only the demand near the flipped site moves. */
#include "core/tuning.h"
#include "problems/capacitated/split/split.h"

typedef struct flow_cursor {
    set_cursor base;
    transport flow;
    transport trial;
} flow_cursor;

static const capacitated *problem_of(const set_cursor *cursor)
{
    return (const capacitated *)cursor->oracle;
}

static dc_status open_flows(set_cursor *cursor)
{
    flow_cursor *flows = (flow_cursor *)cursor;
    capacitated_flow_allocate(&flows->flow, &cursor->memory, problem_of(cursor));
    capacitated_flow_allocate(&flows->trial, &cursor->memory, problem_of(cursor));
    cursor->add_batch = cursor->remove_batch = 1;
    cursor->subtracts = true;
    return DC_OK;
}

/* The prices of an infeasible flow may be far too high. */
static void flip_site(set_cursor *cursor, int32_t site)
{
    transport *flow = &((flow_cursor *)cursor)->flow;
    if (transport_is_done(flow) && flow->state != TRANSPORT_OPTIMAL) {
        for (int32_t i = 0; i < cursor->count; i++) {
            transport_set_price(flow, cursor->items[i], 0);
        }
        transport_set_price(flow, cursor->oracle->n, 0);
    }
    transport_set_price(flow, site, cursor_holds(cursor, site) ? 0 : INFINITY);
}

static dc_status prepare_flow(set_cursor *cursor, bool removals, bool *ready)
{
    transport *flow = &((flow_cursor *)cursor)->flow;
    (void)removals;
    TRY(transport_advance(flow, tuning.capacitated_slice_work));
    *ready = transport_is_done(flow);
    return DC_OK;
}

static dc_status score_flow(set_cursor *cursor, transport *flow, double *score)
{
    TRY(transport_advance(flow, INT64_MAX));
    *score = 0 - capacitated_flow_total(problem_of(cursor), flow);
    return DC_OK;
}

static dc_status score_set(set_cursor *cursor, double *score)
{
    return score_flow(cursor, &((flow_cursor *)cursor)->flow, score);
}

static dc_status find_gains(set_cursor *cursor, const int32_t *candidates, int32_t count,
                            double *gains)
{
    flow_cursor *flows = (flow_cursor *)cursor;
    double score = 0;
    TRY(score_set(cursor, &score));
    for (int32_t i = 0; i < count; i++) {
        for (int32_t site = 0; site <= cursor->oracle->n; site++) {
            transport_set_price(&flows->trial, site, flows->flow.prices[site]);
        }
        transport_set_price(&flows->trial, candidates[i],
                            cursor_holds(cursor, candidates[i]) ? INFINITY : 0);
        TRY(score_flow(cursor, &flows->trial, &gains[i]));
        gains[i] -= score;
    }
    return DC_OK;
}

const cursor_ops flow_cursor_ops = {.size = sizeof(flow_cursor),
                                    .open = open_flows,
                                    .flip = flip_site,
                                    .score = score_set,
                                    .gains = find_gains,
                                    .prepare = prepare_flow};
