/* The lazy search under linear rows: the knapsack bound of the gains, which are refreshed until
   all that it takes are fresh. */
#include "generic/lazy/constrained.h"

#include "dual/knapsack.h"
#include "numeric/reals.h"

/* Lists the top frame for the knapsack bound, and puts the candidates that it takes first. */
static dc_status assess_with_rows(const frames *own, const search_node *node,
                                  knapsack_bound *knapsack, assessment *found)
{
    const frame *top = frames_top(own);
    heap_entry *candidates = frame_candidates(own, top);
    knapsack->count = top->count;
    for (int32_t place = 0; place < top->count; place++) {
        knapsack->elements[place] = candidates[place].element;
        knapsack->gains[place] = candidate_gain(candidates[place]);
    }
    TRY(knapsack_bound_solve(knapsack, node->interval));
    *found = (assessment){top->score + knapsack->bound, 0};
    if (knapsack->bound == -INFINITY) {
        return DC_OK;
    }
    found->bound += rounding_error(16, fabs(top->score) + fabs(knapsack->bound));
    /* The element at a budget's edge has a reduced gain of about 0, and counts as taken. */
    double edge = lesser(knapsack->best.weakest_taken, knapsack->best.entry_price);
    for (int32_t place = 0; place < top->count; place++) {
        if (knapsack->reduced[place] >= edge - 1e-9 * fabs(knapsack->gains[place])) {
            heap_entry taken = candidates[place];
            candidates[place] = candidates[found->picks];
            candidates[found->picks++] = taken;
        }
    }
    frames_top(own)->unsorted = top->count;
    return DC_OK;
}

/* Returns whether it fixed an element; then the rows must be propagated before anything else. */
static bool fix_by_own_gain(const frames *own, search_node *node)
{
    const frame *top = frames_top(own);
    const heap_entry *candidates = frame_candidates(own, top);
    for (int32_t place = 0; place < top->count; place++) {
        double gain = candidate_gain(candidates[place]);
        if (gain == -INFINITY) {
            node_fix_by_bound(node, candidates[place].element, DC_OUT, -INFINITY);
        } else if (gain <= 0 && interval_may_drop(node->interval, candidates[place].element)) {
            node_fix_by_dominance(node, candidates[place].element, DC_OUT, 0);
        }
    }
    return interval_free_count(node->interval) < top->count;
}

dc_status lazy_bound_with_rows(frames *own, search_node *node, bool *finished)
{
    knapsack_bound *knapsack = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &knapsack));
    const frame *top = frames_top(own);
    TRY(frames_offer(own, node, -1, top->score));
    if (own->job_count == 0 && frame_candidates(own, top)[0].stamp < 0) {
        frames_plan_refresh(own, top->count, INFINITY);
    }
    assessment found;
    do {
        TRY(frames_refresh(own, node));
        if (fix_by_own_gain(own, node)) {
            return DC_OK;
        }
        TRY(assess_with_rows(own, node, knapsack, &found));
        node_bound(node, found.bound);
        if (node->closed || knapsack_bound_fix(knapsack, node, found.bound)) {
            return DC_OK;
        }
    } while (frames_plan_refresh(own, top->refreshes < 2 ? found.picks : top->count, INFINITY) > 0);
    const heap_entry *candidates = frame_candidates(own, top);
    int32_t best = place_of_best(candidates, found.picks > 0 ? found.picks : top->count);
    node_suggest(node, candidates[best].element, DC_IN);
    *finished = true;
    return DC_OK;
}
