/* The engine on very deep searches of very many elements, on stacks of 256 kB. The branching rule
   takes constant time, so that nothing but the engine is at work. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier) */
#define _GNU_SOURCE
#include "api/solver.h"
#include "referee.h"

#include <pthread.h>

enum {
    STACK_BYTES = 256 << 10,
    DEPTH = 100000,
    ELEMENTS = 120000
};

static int32_t count_members(void *user, const int32_t *items, int32_t count, double *value)
{
    (void)user;
    (void)items;
    *value = count;
    return 0;
}

/* Every level leaves a branch waiting. */
static dc_status split_deep_first(search_node *node)
{
    node_split_on(node, interval_free_items(node->interval)[0], DC_IN);
    return DC_OK;
}

/* Every level first closes the half without its element. The function allows that bound. */
static dc_status split_shallow_first(search_node *node)
{
    node_split_on(node, interval_free_items(node->interval)[0], DC_OUT);
    node->split.bound[DC_OUT] = node->interval->now.top_count - 1;
    return DC_OK;
}

static dc_solver *solver_with(int32_t n, dc_status (*branch_by)(search_node *))
{
    const part model = {.name = "first-free", .role = PART_BRANCHER, .run = branch_by};
    dc_oracle *oracle = NULL;
    dc_brancher *brancher = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_oracle_create(n, DC_MAXIMIZE, count_members, NULL, &oracle));
    ASSERT_OK(dc_oracle_declare(oracle, "thread_safe"));
    ASSERT_OK(part_handle_create(oracle, &model, &brancher));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "custom"));
    ASSERT_OK(dc_solver_set_brancher(solver, brancher));
    dc_brancher_free(brancher);
    dc_oracle_free(oracle);
    solver->solo_seconds = 0;
    return solver;
}

/* With glibc, the threads that the library starts get such a stack too. */
static void on_small_stack(void *(*work)(void *))
{
    pthread_attr_t small;
    pthread_t thread;
    ck_assert_int_eq(pthread_attr_init(&small), 0);
    ck_assert_int_eq(pthread_attr_setstacksize(&small, STACK_BYTES), 0);
#ifdef __GLIBC__
    ck_assert_int_eq(pthread_setattr_default_np(&small), 0);
#else
    skip("only glibc gives the library's own threads a small stack");
#endif
    ck_assert_int_eq(pthread_create(&thread, &small, work, NULL), 0);
    ck_assert_int_eq(pthread_join(thread, NULL), 0);
    pthread_attr_destroy(&small);
}

static void *dive_save_and_finish(void *unused)
{
    static int32_t items[ELEMENTS];
    static char bytes[8 * ELEMENTS];
    for (int32_t element = 0; element < ELEMENTS; element++) {
        items[element] = element;
    }
    int64_t size = 0;
    dc_solver *solver = solver_with(ELEMENTS, split_shallow_first);
    ASSERT_OK(dc_solver_offer(solver, items, ELEMENTS - 1));
    finish_nodes(solver, 1);
    solver->pipeline.depth_first = true; /* or the dive would give way, and count levels afresh */
    finish_nodes(solver, (int64_t)2 * DEPTH - 1);
    ck_assert_double_eq(statistic_of(solver, "depth"), DEPTH);
    ASSERT_OK(dc_solver_save(solver, bytes, sizeof bytes, &size));
    dc_solver_free(solver);
    solver = solver_with(ELEMENTS, split_shallow_first);
    ASSERT_OK(dc_solver_load(solver, bytes, size));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), ELEMENTS);
    dc_solver_free(solver);
    return unused;
}

START_TEST(a_search_100000_levels_deep_is_saved_and_finished)
{
    on_small_stack(dive_save_and_finish);
}

/* The helper's waiting branches would take 3 GB in the pool. */
static void *dive_on_two_threads(void *unused)
{
    static char bytes[8 * ELEMENTS];
    int64_t size = 0;
    dc_solver *solver = solver_with(ELEMENTS, split_deep_first);
    const worker_team *team = &solver->team;
    ASSERT_OK(dc_solver_set_number(solver, "threads", 2));
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 100));
    while (team->worker_count == 0 || team->workers[0]->run.deepest_level < DEPTH) {
        ASSERT_OK(dc_solver_step(solver, DEPTH));
        ck_assert_int_eq(dc_solver_state(solver), DC_RUNNING);
    }
    ASSERT_OK(dc_solver_set_number(solver, "threads", 1));
    ASSERT_OK(dc_solver_step(solver, 1));
    ck_assert_int_eq(dc_solver_state(solver), DC_RUNNING);
    double open = statistic_of(solver, "open");
    ASSERT_OK(dc_solver_split(solver, 2, bytes, sizeof bytes, &size));
    ck_assert_double_eq(statistic_of(solver, "open"), open);
    ck_assert_double_le(statistic_of(solver, "memory"), 100);
    dc_solver_free(solver);
    return unused;
}

START_TEST(a_helper_thread_dives_as_deep_and_hands_its_branches_over_in_portions)
{
    on_small_stack(dive_on_two_threads);
}

START_TEST(limits_hold_while_helpers_for_a_million_elements_are_made)
{
    dc_solver *solver = solver_with(1000000, split_deep_first);
    finish_nodes(solver, 10);
    ASSERT_OK(dc_solver_set_number(solver, "threads", 1024));
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 64));
    ASSERT_OK(dc_solver_set_number(solver, "time_limit", 0));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "time_limit"));
    ASSERT_OK(dc_solver_set_number(solver, "time_limit", INFINITY));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "memory_limit"));
    ck_assert_double_le(statistic_of(solver, "memory"), 64);
    dc_solver_free(solver);
}

static dc_status open_nothing(void *workspace, search_node *node)
{
    (void)workspace;
    (void)node;
    return DC_OK;
}

/* One location method with a few added parts already needs more than 16. */
START_TEST(a_node_keeps_any_number_of_workspaces)
{
    enum {
        TYPES = 100
    };
    workspace_type types[TYPES];
    void *states[TYPES];
    dc_solver *solver = solver_with(1, split_deep_first);
    search_node *node = solver->team.lead.node;
    for (int i = 0; i < TYPES; i++) {
        types[i] = (workspace_type){sizeof(arena), open_nothing, NULL};
        ASSERT_OK(node_workspace(node, &types[i], &states[i]));
        ck_assert(i == 0 || states[i] != states[i - 1]);
    }
    for (int i = 0; i < TYPES; i++) {
        void *again = NULL;
        ASSERT_OK(node_workspace(node, &types[i], &again));
        ck_assert_ptr_eq(again, states[i]);
    }
    dc_solver_free(solver);
}

TEST_SUITE("scale", a_node_keeps_any_number_of_workspaces,
           a_search_100000_levels_deep_is_saved_and_finished,
           a_helper_thread_dives_as_deep_and_hands_its_branches_over_in_portions,
           limits_hold_while_helpers_for_a_million_elements_are_made)
