/* Threads on problems too large to enumerate, against one thread. CI also runs this under
   ThreadSanitizer. The small cases of every family are in the referee's judge_method. */
#include "api/solver.h"
#include "functions.h"

#include <pthread.h>

enum {
    ROOM = 64 * 64,
    MOST_EDGES = 60 * 59 / 2
};

static double data[ROOM];

static const double *draw(int32_t levels)
{
    random_source random = {9};
    for (int32_t i = 0; i < ROOM; i++) {
        data[i] = random_below(&random, levels);
    }
    return data;
}

static dc_oracle *location_problem(void)
{
    dc_oracle *oracle = NULL;
    double fixed[50];
    for (int32_t site = 0; site < 50; site++) {
        fixed[site] = 1500;
    }
    ASSERT_OK(
        dc_location_create(60, 50, DC_ROW_MAJOR, NULL, NULL, draw(1000), fixed, NULL, &oracle));
    return oracle;
}

static dc_solver *threaded(dc_oracle *oracle, int32_t size, int32_t threads)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_number(solver, "threads", threads));
    if (size > 0) {
        ASSERT_OK(dc_solver_set_size(solver, size, size));
    }
    solver->solo_seconds = 0;
    return solver;
}

static double finish(dc_solver *solver)
{
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    double value = dc_solver_value(solver);
    dc_solver_free(solver);
    return value;
}

static void expect_same_optimum(dc_oracle *oracle, int32_t size)
{
    dc_solver *alone = threaded(oracle, size, 1);
    ASSERT_OK(dc_solver_run(alone));
    ck_assert_msg(statistic_of(alone, "nodes") > 1, "%s leaves threads nothing to share",
                  dc_oracle_kind(oracle));
    double optimum = finish(alone);
    for (int32_t threads = 2; threads <= 8; threads *= 4) {
        ck_assert_double_eq_tol(finish(threaded(oracle, size, threads)), optimum,
                                1e-9 * fabs(optimum));
    }
    dc_oracle_free(oracle);
}

START_TEST(locations_and_selections_have_the_same_optimum_on_1_2_and_8_threads)
{
    dc_oracle *oracle = location_problem();
    dc_oracle *derived = NULL;
    ASSERT_OK(dc_center_create(oracle, &derived));
    expect_same_optimum(derived, 3);
    ASSERT_OK(dc_cover_create(oracle, 200, &derived));
    expect_same_optimum(derived, 0);
    ASSERT_OK(dc_max_cover_create(oracle, 150, NULL, &derived));
    expect_same_optimum(derived, 4);
    expect_same_optimum(oracle, 0);
    ASSERT_OK(dc_feature_create(60, 40, 2400, NULL, NULL, draw(2), NULL, "sqrt", &oracle));
    expect_same_optimum(oracle, 5);
    ASSERT_OK(dc_design_create(20, 4, draw(10), 0.1, &oracle));
    expect_same_optimum(oracle, 5);
}

static int32_t list_all_edges(int32_t vertex_count, int32_t *from, int32_t *to)
{
    int32_t count = 0;
    for (int32_t vertex = 1; vertex < vertex_count; vertex++) {
        for (int32_t other = 0; other < vertex; other++) {
            from[count] = vertex;
            to[count++] = other;
        }
    }
    return count;
}

START_TEST(so_do_cuts_tours_trees_and_assignments)
{
    dc_oracle *oracle = NULL;
    int32_t from[MOST_EDGES];
    int32_t to[MOST_EDGES];
    int32_t edges = list_all_edges(60, from, to);
    ASSERT_OK(dc_max_cut_create(60, edges, from, to, draw(2), &oracle));
    expect_same_optimum(oracle, 0);
    ASSERT_OK(dc_tour_create(40, draw(1000), &oracle));
    expect_same_optimum(oracle, 0);
    ASSERT_OK(dc_assignment_create(9, draw(20), data + 81, NULL, &oracle));
    expect_same_optimum(oracle, 0);
    ASSERT_OK(dc_tree_create(8, list_all_edges(8, from, to), from, to, NULL, draw(100), &oracle));
    expect_same_optimum(oracle, 0);
}

START_TEST(a_node_limit_holds_across_threads_and_the_search_carries_on)
{
    static trial task;
    hard_trial(&task, 1, 12);
    task.rules.row_count = 1;
    task.rules.rows[0] = (linear_rule){{1, 1, 1}, 0, 2};
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "custom");
    solver->solo_seconds = 0;
    ASSERT_OK(dc_solver_set_number(solver, "threads", 4));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 1000));
    for (int runs = 1; runs <= 3; runs++) {
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
        ck_assert_double_eq(statistic_of(solver, "nodes"), 1000 * runs);
        judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
    }
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", INFINITY));
    ck_assert_double_eq(finish(solver), optimum_under(&task, &task.rules, NULL));
    dc_oracle_free(oracle);
}

typedef struct visitor {
    pthread_t home;
    atomic_int calls;
    atomic_int strangers;
    dc_solver *solver;
} visitor;

/* Fails its 500th call, and interrupts at its 1000th. */
static int32_t count_members(void *user, const int32_t *items, int32_t count, double *value)
{
    visitor *seen = user;
    (void)items;
    seen->strangers += !pthread_equal(pthread_self(), seen->home);
    *value = count;
    int call = ++seen->calls;
    dc_solver_interrupt(call == 1000 ? seen->solver : NULL);
    return call == 500 ? 7 : 0;
}

START_TEST(a_callback_stays_home_unless_declared_safe_and_its_failure_comes_back)
{
    for (int safe = 0; safe < 2; safe++) {
        visitor seen = {.home = pthread_self()};
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_oracle_create(14, DC_MAXIMIZE, count_members, &seen, &oracle));
        if (safe) {
            ASSERT_OK(dc_oracle_declare(oracle, "thread_safe"));
        }
        seen.solver = threaded(oracle, 0, 4);
        ASSERT_OK(dc_solver_set_text(seen.solver, "method", "custom"));
        ASSERT_FAILS(dc_solver_run(seen.solver), DC_ERROR_CALLBACK, "code 7");
        ASSERT_OK(dc_solver_run(seen.solver));
        ck_assert_int_eq(dc_solver_state(seen.solver), DC_INTERRUPTED);
        ck_assert_double_eq(finish(seen.solver), 14);
        ck_assert(safe || seen.strangers == 0);
        dc_oracle_free(oracle);
    }
}

static void *run_alone(void *solver)
{
    return dc_solver_run(solver) == DC_OK ? solver : NULL;
}

START_TEST(solvers_on_separate_threads_share_an_oracle)
{
    dc_oracle *oracle = location_problem();
    double optimum = finish(threaded(oracle, 0, 1));
    pthread_t threads[3];
    for (int32_t i = 0; i < 3; i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, run_alone, threaded(oracle, 0, i + 1)),
                         0);
    }
    dc_oracle_free(oracle);
    for (int32_t i = 0; i < 3; i++) {
        void *solver = NULL;
        pthread_join(threads[i], &solver);
        ck_assert_double_eq(finish(solver), optimum);
    }
}

TEST_SUITE("threads", locations_and_selections_have_the_same_optimum_on_1_2_and_8_threads,
           so_do_cuts_tours_trees_and_assignments,
           a_node_limit_holds_across_threads_and_the_search_carries_on,
           a_callback_stays_home_unless_declared_safe_and_its_failure_comes_back,
           solvers_on_separate_threads_share_an_oracle)
