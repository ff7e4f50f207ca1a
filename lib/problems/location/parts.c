/* Names the parts of location, and puts its methods together. */
#include "problems/location/parts.h"

#include "core/tuning.h"
#include "costs/costs.h"
#include "engine/node.h"
#include "generic/branch/branch.h"
#include "generic/heuristic/heuristic.h"
#include "generic/reduce/reduce.h"
#include "problems/location/diagram/diagram.h"
#include "problems/location/few_picks/few_picks.h"
#include "problems/location/lagrangean/lagrangean.h"
#include "problems/location/max_cover/max_cover.h"
#include "problems/location/papers/papers.h"
#include "problems/location/priced/priced.h"
#include "problems/location/tight_cover/tight_cover.h"

/* There the first Lagrangean bound is far enough off to be worth a quicker one. It waits for a
   descent, which may try each site against each open one, however sparse the costs are. */
static bool is_large_root(const search_node *node)
{
    const location *problem = (const location *)node->oracle;
    int64_t swaps = (int64_t)problem->base.n * problem->base.n;
    return node->is_root && !node->has_warm_start && problem->optional &&
           (problem->pair_count >= tuning.location_greedy_first_pairs ||
            swaps >= tuning.location_greedy_first_swaps);
}

/* Constraints may close a client's sites, and the multipliers are slow to show that. */
static bool may_strand_clients(const search_node *node)
{
    return ((const location *)node->oracle)->has_gaps && node->interval->constraints.count > 0;
}

static const method by_gains_method = {
    .name = "by-gains",
    .stages = {&monotone_part, &initial_solution_part, &few_picks_part},
    .brancher = &suggested_part,
};

static const method auto_method = {
    .name = "auto",
    .stages = {&priced_part, &max_cover_part, &lazy_greedy_part, &sole_sites_part, &diagram_part,
               &lagrangean_part, &twins_part, &tight_cover_part, &diagram_part, &handover_part},
    .when = {is_root_among_many_points, is_root_of_wide_max_cover, is_large_root,
             may_strand_clients, [8] = node_is_root},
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
