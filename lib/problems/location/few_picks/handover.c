/* Decides whether a search by gains alone would beat the Lagrangean one: by a forecast of its work
   where a gain table suits the problem, and otherwise by the look of the root. */
#include "core/tuning.h"
#include "dual/knapsack.h"
#include "engine/ends.h"
#include "problems/location/few_picks/few_picks.h"
#include "problems/location/lagrangean/relaxation.h"

/* Nothing tells how long the Lagrangean search will take, so it goes on until its work so far is a
   fixed share of the forecast. The other workers have done about as much as this one. */
static dc_status hand_over_by_forecast(search_node *node, int64_t spent)
{
    double affordable = tuning.handover_work_ratio * (double)spent * (1 + node->other_workers);
    double forecast = 0;
    TRY(few_picks_forecast(node, spent / tuning.handover_forecast_ratio,
                           tuning.handover_hopeless_ratio * affordable, &forecast));
    if (forecast <= affordable) {
        node_hand_over(node);
    }
    return DC_OK;
}

static int32_t count_fractional(const relaxation *relaxed)
{
    int32_t count = 0;
    for (int32_t i = 0; i < relaxed->site_count; i++) {
        count += relaxed->opening[i] > 0;
    }
    return count;
}

/* A node of the lazy search costs a hundredth of a Lagrangean one. That wins where few sites are to
   be chosen, their gains overlap little, and the relaxation spreads itself thinly over many of
   them, as on coverage without a geography. */
static dc_status hand_over_by_looks(search_node *node, const relaxation *relaxed)
{
    int32_t picks = interval_most_to_add(node->interval);
    if (picks > tuning.handover_most_picks ||
        count_fractional(relaxed) < tuning.handover_spread * picks) {
        return DC_OK;
    }
    knapsack_bound *separate = NULL;
    TRY(node_workspace(node, &knapsack_bound_type, &separate));
    end_view bottom = {0};
    TASK (node, bottom) {
        AWAIT(node_end(node, END_BOTTOM, &bottom));
        if (bottom.score == -INFINITY) {
            return DC_OK;
        }
        separate->count = interval_free_count(node->interval);
        for (int32_t i = 0; i < separate->count; i++) {
            separate->elements[i] = interval_free_items(node->interval)[i];
            separate->gains[i] = bottom.gain[separate->elements[i]];
        }
        AWAIT(knapsack_bound_solve(separate, node->interval));
    }
    if (node->cutoff - bottom.score >= tuning.handover_kept_share * separate->bound) {
        node_hand_over(node);
    }
    return DC_OK;
}

static dc_status choose_search(search_node *node)
{
    relaxation *relaxed = NULL;
    TRY(node_workspace(node, &relaxation_type, &relaxed));
    if (relaxed->problem->optional && few_picks_suits(node, node->root)) {
        return node->cutoff > -INFINITY ? hand_over_by_forecast(node, relaxed->table->work) : DC_OK;
    }
    return node->is_root ? hand_over_by_looks(node, relaxed) : DC_OK;
}

const part handover_part = {.name = "handover", .role = PART_SELECTOR, .run = choose_search};
