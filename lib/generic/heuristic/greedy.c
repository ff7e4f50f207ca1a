/* Greedy, lazy greedy and cost-benefit greedy as parts, and the greedy order of a given set. */
#include "generic/heuristic/heuristic.h"
#include "generic/heuristic/walk.h"

enum {
    /* A set up to this size is ranked eagerly, so that rounding cannot reorder near ties. */
    EAGERLY_RANKED = 1024
};

void fitting_greedy_start(walk *own, const search_node *node, unsigned style)
{
    walk_start(own, node->interval,
               style | WALK_LAZY | (node->interval->constraints.count > 0 ? WALK_BY_COST : 0));
}

/* Either ranking alone can be arbitrarily bad under a budget; the better of the two is not
   (Leskovec and others, 2007). */
dc_status fitting_greedy_continue(walk *own, search_node *node)
{
    TRY(walk_continue(own, node));
    if ((own->style & WALK_BY_COST) && !node->closed) {
        walk_start(own, own->scope, own->style & ~(unsigned)WALK_BY_COST);
    }
    return walk_continue(own, node);
}

static dc_status run_walk(search_node *node, unsigned style)
{
    walk *own = NULL;
    TRY(node_workspace(node, &walk_type, &own));
    if (starts_afresh(node, &own->number)) {
        walk_start(own, node->interval, style | WALK_THOROUGH);
    }
    return fitting_greedy_continue(own, node);
}

static dc_status run_greedy(search_node *node)
{
    return run_walk(node, 0);
}

static dc_status run_lazy_greedy(search_node *node)
{
    return run_walk(node, WALK_LAZY);
}

static dc_status run_cost_benefit_greedy(search_node *node)
{
    return run_walk(node, WALK_LAZY | (node->interval->constraints.count > 0 ? WALK_BY_COST : 0));
}

const part greedy_part = {.name = "greedy", .role = PART_HEURISTIC, .run = run_greedy};

const part lazy_greedy_part = {
    .name = "lazy-greedy", .role = PART_HEURISTIC, .run = run_lazy_greedy};

const part cost_benefit_greedy_part = {
    .name = "cost-benefit-greedy", .role = PART_HEURISTIC, .run = run_cost_benefit_greedy};

static dc_status rank(search_node *node, const int32_t *items, int32_t count, int32_t *order,
                      double *gains)
{
    dc_interval *scope = node->interval;
    scope->now = (interval_mark){.top_count = count, .at_least = count, .at_most = count};
    for (int32_t i = 0; i < count; i++) {
        interval_move(scope, items[i], i);
    }
    walk *own = NULL;
    TRY(node_workspace(node, &walk_type, &own));
    walk_start(own, scope, WALK_SILENT | (count > EAGERLY_RANKED ? WALK_LAZY : 0));
    TRY(walk_continue(own, node));
    if (!own->found) {
        return FAIL(DC_ERROR_ARGUMENT, "the set has no value, so it has no greedy order");
    }
    for (int32_t i = 0; i < count; i++) {
        order[i] = own->set->items[i];
        if (gains != NULL) {
            gains[i] = oracle_signed(node->oracle, own->gain[order[i]]);
        }
    }
    return DC_OK;
}

dc_status dc_oracle_rank(const dc_oracle *oracle, const int32_t *items, int32_t count,
                         int32_t *order, double *gains)
{
    REQUIRE(oracle);
    TRY(check_set("the set", items, count, oracle->n));
    if (count == 0) {
        return DC_OK;
    }
    REQUIRE(order);
    search_node *node = NULL;
    dc_oracle *held = (dc_oracle *)oracle; /* only its count of references changes */
    TRY(node_create(held, NULL, &node));
    oracle_retain(held); /* a callback may free the handle */
    dc_status status = rank(node, items, count, order, gains);
    node_destroy(node);
    dc_oracle_free(held);
    return status;
}
