/* Calls a part, and does what comes between parts. */
#include "engine/part.h"

#include "engine/details.h"
#include "engine/profile.h"

static void switch_part(search_node *node, const part *running)
{
    if (node->profile != NULL) {
        profile_charge(node);
    }
    node->part = running;
}

dc_status node_run_part(search_node *node, const part *callee)
{
    const part *caller = node->part;
    switch_part(node, callee);
    dc_status status = callee->run(node);
    switch_part(node, caller);
    return status;
}

/* Propagation is done first and then undone, so that each fixing can pass the gate in its turn. */
static dc_status propagate(search_node *node)
{
    dc_interval *interval = node->interval;
    interval_mark before = interval->now;
    bool feasible = constraints_propagate(interval) < 0;
    interval_mark after = interval->now;
    interval->now = before;
    while (interval->now.in_count < after.in_count) {
        node_fix_by_bound(node, interval->order[interval->now.in_count], DC_IN, -INFINITY);
    }
    while (interval->now.top_count > after.top_count) {
        node_fix_by_bound(node, interval->order[interval->now.top_count - 1], DC_OUT, -INFINITY);
    }
    if (!feasible) {
        node_bound(node, -INFINITY);
    }
    return DC_OK;
}

/* Whether the interval holds no more than one set. If so, writes its size. */
static bool is_decided(const dc_interval *interval, int32_t *count)
{
    int32_t fewest = interval_fewest_to_add(interval);
    int32_t most = interval_most_to_add(interval);
    *count = interval->now.in_count + most;
    return most <= 0 || most < fewest || fewest == interval_free_count(interval);
}

dc_status node_settle(search_node *node)
{
    static const part propagation = {.name = "constraints", .run = propagate};
    const dc_interval *interval = node->interval;
    int32_t count = 0;
    double score = -INFINITY;
    TASK (node, count) {
        if (node_within_accuracy(node, node->dual_bound)) {
            node_close(node);
        }
        if (!node->closed && interval->constraints.count > 0) {
            AWAIT(node_run_part(node, &propagation));
        }
        if (node->closed || !is_decided(interval, &count)) {
            return DC_OK;
        }
        if (interval_holds(interval, interval->order, count)) {
            if (node->oracle->family->divider != NULL) {
                AWAIT(node_settle_details(node, count));
                return DC_OK;
            }
            AWAIT(node_score(node, interval->order, count, &score));
            node_count_evaluations(node, 1);
            node_keep(node, interval->order, count, score);
        }
    }
    node_bound(node, score);
    node_close(node); /* the corrections may have used up the accuracy to the last bit */
    return DC_OK;
}
