/* The greedy order of a given set. */
#include "core/tuning.h"
#include "generic/heuristic/greedy_path.h"

/* The node has no deadline, so greedy never pauses. */
static dc_status rank(search_node *node, const int32_t *items, int32_t count, int32_t *order,
                      double *gains)
{
    dc_interval *scope = node->interval;
    scope->now = (interval_mark){.top_count = count, .at_least = count, .at_most = count};
    for (int32_t i = 0; i < count; i++) {
        interval_move(scope, items[i], i);
    }
    greedy_path *path = NULL;
    TRY(node_workspace(node, &greedy_path_type, &path));
    unsigned style = GREEDY_SILENT | (count > tuning.greedy_eagerly_ranked ? GREEDY_LAZY : 0);
    TRY(greedy_make_pass(path, node, scope, style));
    if (!has_succeeded(path)) {
        return FAIL(DC_ERROR_ARGUMENT, "the set has no value, so it has no greedy order");
    }
    for (int32_t i = 0; i < count; i++) {
        order[i] = path->set->items[i];
        if (gains != NULL) {
            gains[i] = oracle_signed(node->oracle, path->gain[order[i]]);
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
