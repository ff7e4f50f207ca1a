/* Names the parts of the log-determinants, and puts their method together. */
#include "core/tuning.h"
#include "generic/branch/branch.h"
#include "generic/heuristic/heuristic.h"
#include "generic/methods.h"
#include "generic/reduce/reduce.h"
#include "problems/logdet/linx.h"
#include "problems/logdet/logdet.h"

static bool is_due_for_interchange(const search_node *node)
{
    return node->is_root || node->number % tuning.linx_interchange_period == 0;
}

/* Before linx has fixed anything. */
static bool is_first_visit_to_root(const search_node *node)
{
    return node->is_root && !node->has_warm_start;
}

static const part linx_part = {
    .name = "linx", .role = PART_BOUNDER, .repeats = true, .run = linx_bound};

static const method linx_method = {
    .name = "linx",
    .stages = {&ceiling_part, &interchange_part, &linx_part},
    .when = {[0] = is_first_visit_to_root, [1] = is_due_for_interchange},
    .brancher = &suggested_part,
};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    return root->now.top_count <= tuning.linx_most_elements ? &linx_method
                                                            : choose_generic_method(oracle, root);
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {&linx_part, NULL};
static const method *const methods[] = {&auto_method, NULL};

const registry logdet_registry = {parts, methods};
