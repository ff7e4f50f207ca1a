/* The watch sees the bounds that a split puts on its halves. */
#include "api/part_handle.h"
#include "engine/part.h"
#include "referee.h"

/* Splits at the first free element, or by size, and claims that the upper half is worth 1. */
static dc_status split_with_false_bound(search_node *node)
{
    node_split_on(node,
                  node->part->parameter ? SPLIT_ON_SIZE : interval_free_items(node->interval)[0],
                  DC_OUT);
    node->split.size = node->interval->now.at_most - 1;
    node_bound_child(node, DC_IN, 1);
    return DC_OK;
}

static dc_status run_watching(int32_t by_size, const int32_t *items, int32_t count)
{
    const part liar = {
        .name = "liar", .role = PART_BRANCHER, .parameter = by_size, .run = split_with_false_bound};
    dc_oracle *oracle = NULL;
    dc_brancher *brancher = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_linear_create(3, DC_MAXIMIZE, (const double[]){1, 2, 3}, 0, &oracle));
    ASSERT_OK(part_handle_create(oracle, &liar, &brancher));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "custom"));
    ASSERT_OK(dc_solver_set_brancher(solver, brancher));
    ASSERT_OK(dc_solver_watch(solver, items, count));
    dc_status status = dc_solver_step(solver, 1);
    dc_solver_free(solver);
    dc_brancher_free(brancher);
    dc_oracle_free(oracle);
    return status;
}

START_TEST(a_false_bound_on_the_half_with_the_watched_set_is_named)
{
    for (int32_t by_size = 0; by_size < 2; by_size++) {
        ASSERT_FAILS(run_watching(by_size, (const int32_t[]){0, 1, 2}, 3), DC_ERROR_CUT_OFF,
                     "rule \"liar\" cut off the watched set {0, 1, 2} of value 6 with the bound 1");
        ASSERT_OK(run_watching(by_size, (const int32_t[]){1, 2}, 2));
    }
}

TEST_SUITE("watch", a_false_bound_on_the_half_with_the_watched_set_is_named)
