/* Names the parts of location, and puts its methods together. */
#include "problems/location/parts.h"

#include "generic/branch/branch.h"
#include "generic/heuristic/heuristic.h"
#include "generic/reduce/reduce.h"
#include "problems/location/few_picks/few_picks.h"
#include "problems/location/lagrangean/lagrangean.h"
#include "problems/location/lagrangean/pseudocosts.h"
#include "problems/location/papers/papers.h"

/* From so many pairs, the first Lagrangean bound is far enough off to be worth a quicker one. */
static const int64_t MANY_PAIRS = 1 << 22;

static dc_status bound_large_root(search_node *node)
{
    const location *problem = (const location *)node->oracle;
    bool due = node->is_root && !node->has_warm_start && problem->optional &&
               problem->pair_count >= MANY_PAIRS;
    return due ? node_run_part(node, &lazy_greedy_part) : DC_OK;
}

static const part first_bound_part = {
    .name = "lazy-greedy", .role = PART_BOUNDER, .run = bound_large_root};

static const part lagrangean_part = {
    .name = "lagrangean", .role = PART_BOUNDER, .run = lagrangean_bound};

static const part fractional_part = {
    .name = "fractional", .role = PART_BRANCHER, .run = pseudocosts_branch};

static const method by_gains_method = {
    .name = "by-gains",
    .stages = {&monotone_part, &initial_solution_part, &few_picks_part},
    .brancher = &suggested_part,
};

static const method auto_method = {
    .name = "auto",
    .stages = {&first_bound_part, &lagrangean_part, &twins_part, &handover_part},
    .successor = &by_gains_method,
    .brancher = &fractional_part,
};

static const part *const parts[] = {
    &lagrangean_part,
    &fractional_part,
    &twins_part,
    &khumawala_part,
    &khumawala_correcting_part,
    &rp_khachaturov_minoux_part,
    &rp_erlenkotter_part,
    &bilde_krarup_part,
    &largest_nonlinear_part,
    &largest_slack_part,
    &first_marked_part,
    &few_picks_part,
    NULL,
};
static const method *const methods[] = {
    &auto_method,           &dca_splp_method,       &dca_splp_erlenkotter_method,
    &bilde_krarup_a_method, &bilde_krarup_b_method, NULL,
};

const registry location_registry = {parts, methods};
