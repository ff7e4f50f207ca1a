/* Names the parts of the log-determinants, and puts their method together. */
#include "generic/branch/branch.h"
#include "generic/heuristic/heuristic.h"
#include "generic/methods.h"
#include "problems/logdet/linx.h"
#include "problems/logdet/logdet.h"

/* Nodes from one local search to the next. One costs about as much as a few bounds. */
enum {
    INTERCHANGE_PERIOD = 128
};

static dc_status interchange_now_and_then(search_node *node)
{
    return node->is_root || node->number % INTERCHANGE_PERIOD == 0
               ? node_run_part(node, &interchange_part)
               : DC_OK;
}

static const part occasional_interchange_part = {
    .name = "interchange", .role = PART_BOUNDER, .run = interchange_now_and_then};

static const part linx_part = {
    .name = "linx", .role = PART_BOUNDER, .repeats = true, .run = linx_bound};

static const method linx_method = {
    .name = "linx",
    .stages = {&occasional_interchange_part, &linx_part},
    .brancher = &suggested_part,
};

static const method *choose(const dc_oracle *oracle, const dc_interval *root)
{
    return root->now.top_count <= LINX_MOST_ELEMENTS ? &linx_method
                                                     : choose_generic_method(oracle, root);
}

static const method auto_method = {.name = "auto", .choose = choose};

static const part *const parts[] = {&linx_part, NULL};
static const method *const methods[] = {&auto_method, NULL};

const registry logdet_registry = {parts, methods};
