/* The generic methods, and the lists of them and of the generic parts. */
#include "generic/methods.h"

#include "core/tuning.h"
#include "generic/bound/bound.h"
#include "generic/bound/linear_bounds.h"
#include "generic/branch/branch.h"
#include "generic/cut/branch_and_cut.h"
#include "generic/heuristic/heuristic.h"
#include "generic/lp/nemhauser_wolsey.h"
#include "generic/reduce/reduce.h"
#include "interval/interval.h"

static const method two_ended_method = {
    .name = "two-ended",
    .stages = {&monotone_part, &preservation_part, &khachaturov_part, &correcting_part},
    .brancher = &largest_gain_part,
};

const method lazy_method = {
    .name = "lazy",
    .stages = {&monotone_part, &initial_solution_part, &lazy_part},
    .brancher = &suggested_part,
};

static bool is_large_root(const search_node *node)
{
    return node->is_root && node->oracle->n >= tuning.greedy_first_elements;
}

/* On a small problem the rules at the ends cost less than greedy, and often leave it nothing. */
static const method auto_two_ended_method = {
    .name = "auto",
    .stages = {&monotone_part, &greedy_floor_part, &preservation_part, &khachaturov_part,
               &greedy_floor_part, &linear_bounds_part, &correcting_part},
    .when = {[1] = is_large_root, [4] = node_is_root, [5] = linear_bounds_suit},
    .brancher = &largest_gain_part,
};

static const method auto_lazy_method = {
    .name = "auto",
    .stages = {&monotone_part, &initial_solution_part, &linear_bounds_part, &lazy_part},
    .when = {[2] = linear_bounds_suit},
    .brancher = &suggested_part,
};

/* Looking at both ends pays only while the constraints leave both preservation rules some say. */
const method *choose_generic_method(const dc_oracle *oracle, const dc_interval *root)
{
    int32_t free_count = interval_free_count(root);
    int32_t sizes = interval_most_to_add(root) - interval_fewest_to_add(root);
    bool loose = sizes == free_count || (2 * sizes > free_count && !oracle->monotone);
    return loose && root->constraints.count == 0 ? &auto_two_ended_method : &auto_lazy_method;
}

static const method auto_method = {.name = "auto", .choose = choose_generic_method};

/* Procedure DC of the 1999 paper, with its step 3a. */
static const method dc1999_method = {
    .name = "dc1999",
    .stages = {&preservation_part, &khachaturov_minoux_part, &correcting_part},
    .brancher = &largest_gain_part,
    .depth_first = true,
};

/* DCA-MSFr of Ghosh, Goldengorin and Sierksma. The last stage preserves too. */
static const method dca_msfr_method = {
    .name = "dca-msfr",
    .stages = {&preservation_part, &khachaturov_part, &correcting_order_part},
    .brancher = &largest_gain_part,
    .depth_first = true,
};

static const method custom_method = {.name = "custom", .brancher = &largest_gain_part};

static const method greedy_method = {.name = "greedy", .stages = {&ceiling_part, &greedy_part}};

static const method lazy_greedy_method = {.name = "lazy-greedy",
                                          .stages = {&ceiling_part, &lazy_greedy_part}};

static const method cost_benefit_greedy_method = {
    .name = "cost-benefit-greedy", .stages = {&ceiling_part, &cost_benefit_greedy_part}};

static const method enumeration_greedy_method = {
    .name = "enumeration-greedy", .stages = {&ceiling_part, &enumeration_greedy_part}};

static const method double_greedy_method = {.name = "double-greedy",
                                            .stages = {&ceiling_part, &double_greedy_part}};

static const method interchange_method = {.name = "interchange",
                                          .stages = {&ceiling_part, &interchange_part}};

static const part *const generic_parts[] = {
    &monotone_part,
    &lazy_part,
    &suggested_part,
    &preservation_part,
    &correcting_part,
    &pp_order_part,
    &correcting_order_part,
    &khachaturov_minoux_part,
    &khachaturov_part,
    &largest_gain_part,
    &greedy_part,
    &lazy_greedy_part,
    &cost_benefit_greedy_part,
    &enumeration_greedy_part,
    &double_greedy_part,
    &interchange_part,
    &initial_solution_part,
    &greedy_lp_part,
    &generated_lp_part,
    &lp_fractional_part,
    &greedy_order_part,
    &branch_and_cut_part,
    NULL,
};

static const method *const generic_methods[] = {
    &auto_method,
    &lazy_method,
    &two_ended_method,
    &dc1999_method,
    &dca_msfr_method,
    &greedy_method,
    &lazy_greedy_method,
    &cost_benefit_greedy_method,
    &enumeration_greedy_method,
    &double_greedy_method,
    &interchange_method,
    &constraint_generation_method,
    &lp_branch_and_bound_method,
    &branch_and_cut_method,
    &custom_method,
    NULL,
};

static const registry generic_registry = {generic_parts, generic_methods};

/* What holds for any function at all. */
static const part *const neutral_parts[] = {&suggested_part, &largest_gain_part,
                                            &branch_and_cut_part, NULL};
static const method *const neutral_methods[] = {&custom_method, &branch_and_cut_method, NULL};
static const registry neutral_registry = {neutral_parts, neutral_methods};

const registry *shared_registry(const dc_oracle *oracle)
{
    return oracle->not_submodular ? &neutral_registry : &generic_registry;
}
