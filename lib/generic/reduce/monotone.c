/* What follows from monotonicity alone, without a single gain. Taking an element never hurts, so
   whatever the constraints leave room for is taken; and no set beats the whole of T. */
#include "generic/reduce/reduce.h"

#include "numeric/reals.h"

/* Deeper down than the root, T is costly to score and rarely the better bound. */
static dc_status bound_by_top(search_node *node)
{
    const dc_interval *interval = node->interval;
    bool known =
        !node->alone && node->oracle->ceiling < INFINITY && interval->now.top_count == interval->n;
    if (!node->oracle->monotone || !node->is_root || known || interval_free_count(interval) == 0) {
        return DC_OK;
    }
    double score = 0;
    TASK (node) {
        AWAIT(node_score(node, interval->order, interval->now.top_count, &score));
    }
    node_count_evaluations(node, 1);
    node_bound(node, score == -INFINITY
                         ? score
                         : score + rounding_error(16, fabs(score) + node->oracle->cancelled));
    return DC_OK;
}

const part ceiling_part = {.name = "monotone", .role = PART_HEURISTIC, .run = bound_by_top};

static dc_status use_monotonicity(search_node *node)
{
    const dc_interval *interval = node->interval;
    if (!node->oracle->monotone) {
        return DC_OK;
    }
    bool room = interval->now.top_count <= interval->now.at_most;
    TASK (node) {
        for (int32_t place = interval->now.in_count; room && place < interval->now.top_count;
             place++) {
            if (interval_may_take(interval, interval->order[place])) {
                node_fix_by_dominance(node, interval->order[place], DC_IN, 0);
            }
        }
        AWAIT(bound_by_top(node));
    }
    return DC_OK;
}

const part monotone_part = {.name = "monotone", .role = PART_REDUCER, .run = use_monotonicity};
