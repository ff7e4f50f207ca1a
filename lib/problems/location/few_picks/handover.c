/* Decides whether a search by gains alone would beat the Lagrangean one: by a forecast of its work
   where a gain table or the search under a budget suits the problem, and otherwise by the look of
   the root. */
#include "core/tuning.h"
#include "dual/knapsack.h"
#include "engine/ends.h"
#include "generic/lazy/budget.h"
#include "problems/location/few_picks/few_picks.h"
#include "problems/location/lagrangean/relaxation.h"

/* How far a node's gap may speed or slow the handover under a budget. */
static const double LEAST_HASTE = 0.125;
static const double MOST_HASTE = 32;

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

static double relative_gap(const search_node *node)
{
    return (node->dual_bound - node->cutoff) / greater(fabs(node->cutoff), DBL_MIN);
}

/* The relaxation prices a budget as well as a linear program would. That wins only by its cuts,
   which must be cheap and have little to close. */
static bool invites_cuts(const search_node *node, const location *problem)
{
    double lines = (double)problem->client_count + node->oracle->n;
    return (double)problem->pair_count <= tuning.handover_sparse_pairs * lines &&
           relative_gap(node) <= tuning.handover_narrow_gap;
}

/* Under a budget, work is counted in gains of the lazy search. The wider a node's gap, the less the
   Lagrangean search is likely to close it, and the sooner it hands over. */
static dc_status hand_over_under_budget(search_node *node, const relaxation *relaxed)
{
    const location *problem = relaxed->problem;
    double gain_work = tuning.handover_gain_work + (double)problem->pair_count / node->oracle->n;
    double spent = (double)relaxed->table->work / gain_work;
    double haste = relative_gap(node) / tuning.handover_usual_gap;
    double affordable = tuning.handover_work_ratio * spent * (1 + node->other_workers) *
                        lesser(greater(haste * haste * haste, LEAST_HASTE), MOST_HASTE);
    bool cuts = invites_cuts(node, problem);
    /* A trial of branch and cut would cost more than the first forecast does. */
    double allowance = cuts && node->is_root ? INFINITY : spent / 2;
    double forecast = 0;
    TASK (node, affordable, cuts, allowance) {
        AWAIT(budget_search_forecast(node, allowance, tuning.handover_hopeless_ratio * affordable,
                                     &forecast));
    }
    cuts &= forecast > greater(tuning.handover_quick_gains, affordable);
    node->relief_wait = greater(node->relief_wait, cuts ? tuning.handover_relief_wait : INFINITY);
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
    if (relaxed->problem->optional && budget_search_suits(node, node->root)) {
        return node->cutoff > -INFINITY ? hand_over_under_budget(node, relaxed) : DC_OK;
    }
    return node->is_root ? hand_over_by_looks(node, relaxed) : DC_OK;
}

const part handover_part = {.name = "handover", .role = PART_SELECTOR, .run = choose_search};
