/* What the search does with a host's function: its running state, pauses, and broken promises. */
#include "functions.h"

#include <math.h>

static trial task;

typedef struct host {
    int32_t stack[REFEREE_MAX_N];
    int32_t count;
    int64_t calls;
    int64_t fail_at;
    dc_solver *to_interrupt;
} host;

static int32_t count_call(host *own)
{
    dc_solver_interrupt(own->to_interrupt);
    return ++own->calls == own->fail_at;
}

static int32_t value(void *user, const int32_t *items, int32_t count, double *result)
{
    *result = task.values[mask_of(items, count)];
    return count_call(user);
}

static int32_t add(void *user, int32_t element)
{
    host *own = user;
    own->stack[own->count] = element;
    int32_t failed = count_call(own);
    own->count += !failed;
    return failed;
}

static int32_t undo(void *user, int32_t element)
{
    host *own = user;
    ck_assert_int_eq(own->stack[own->count - 1], element);
    int32_t failed = count_call(own);
    own->count -= !failed;
    return failed;
}

static int32_t gains_from_state(void *user, const int32_t *items, int32_t count,
                                const int32_t *candidates, int32_t candidate_count, double *gains)
{
    host *own = user;
    ck_assert(own->count == count && memcmp(own->stack, items, (size_t)count * sizeof *items) == 0);
    uint32_t set = mask_of(own->stack, own->count);
    for (int32_t i = 0; i < candidate_count; i++) {
        gains[i] = task.values[set | 1U << candidates[i]] - task.values[set];
    }
    return count_call(own);
}

static dc_solver *solver_with(host *own, bool incremental)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_oracle_create(task.n, task.sense, value, own, &oracle));
    if (incremental) {
        ASSERT_FAILS(dc_oracle_set_incremental(oracle, add, undo), DC_ERROR_STATE, "gains");
        ASSERT_OK(dc_oracle_set_gains(oracle, gains_from_state));
        ASSERT_OK(dc_oracle_set_incremental(oracle, add, undo));
    }
    dc_solver *solver = solver_for(&task, oracle, "auto");
    dc_oracle_free(oracle);
    return solver;
}

START_TEST(the_running_state_is_the_set_whenever_gains_are_asked)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        random_trial(&task, seed, 12);
        host own = {0};
        dc_solver *solver = solver_with(&own, true);
        judge_solver(&task, solver);
        dc_solver_free(solver);
    }
}

/* Returns the number of nodes. */
static double run_through(host own, bool incremental, bool interrupted)
{
    dc_solver *solver = solver_with(&own, incremental);
    own.to_interrupt = interrupted ? solver : NULL;
    while (dc_solver_run(solver) == DC_ERROR_CALLBACK ||
           dc_solver_state(solver) == DC_INTERRUPTED) {
    }
    double optimum = optimum_under(&task, &task.rules, NULL);
    ck_assert_int_eq(dc_solver_state(solver), isfinite(optimum) ? DC_OPTIMAL : DC_INFEASIBLE);
    judge_moment(&task, solver, optimum);
    double nodes = statistic_of(solver, "nodes");
    dc_solver_free(solver);
    return nodes;
}

START_TEST(pauses_and_failures_at_any_call_change_nothing)
{
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        random_source random = {(uint64_t)seed};
        hard_trial(&task, seed, 11);
        task.rules = random_rules(&random, task.n);
        bool incremental = seed % 2 == 0;
        double nodes = run_through((host){0}, incremental, false);
        ck_assert_double_eq(run_through((host){0}, incremental, true), nodes);
        run_through((host){.fail_at = 1 + random_below(&random, 80)}, incremental, false);
    }
}

START_TEST(lazy_gains_save_most_calls)
{
    hard_trial(&task, 2, REFEREE_MAX_N);
    task.rules.at_least = task.rules.at_most = 5;
    host own = {0};
    dc_solver *solver = solver_with(&own, false);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_lt(own.calls, 2002 / 2); /* the sets of 5 among 14 */
    dc_solver_free(solver);
}

static double gain_at(const dc_interval *sets, int32_t outside, int32_t element)
{
    uint32_t set = 0;
    for (int32_t member = 0; member < task.n; member++) {
        int32_t membership = dc_interval_get(sets, member);
        set |= (uint32_t)(membership != DC_OUT && membership != outside) << member;
    }
    return task.values[set | 1U << element] - task.values[set];
}

static void expect_witness(dc_solver *solver)
{
    dc_interval *sets = NULL;
    int32_t element = -1;
    ASSERT_OK(dc_solver_witness(solver, &sets, &element));
    ck_assert_int_eq(dc_interval_get(sets, element), DC_OUT);
    ck_assert_double_lt(gain_at(sets, DC_FREE, element), gain_at(sets, DC_OUT, element));
    ck_assert(dc_solver_bound(solver) == INFINITY);
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_NOT_SUBMODULAR, "to its superset {");
    dc_interval_free(sets);
}

START_TEST(a_function_seen_not_to_be_submodular_gets_a_true_witness_and_no_proof)
{
    int32_t caught = 0;
    for (int32_t seed = 0; seed < 300; seed++) {
        random_source random = {(uint64_t)seed};
        task = (trial){.n = 8, .rules = random_rules(&random, 8)};
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            task.values[set] = random_below(&random, 100);
        }
        host own = {0};
        dc_solver *solver = solver_with(&own, seed % 2 == 0);
        if (dc_solver_run(solver) == DC_ERROR_NOT_SUBMODULAR) {
            expect_witness(solver);
            caught++;
        }
        dc_solver_free(solver);
    }
    ck_assert_int_gt(caught, 50);
}

START_TEST(a_violation_that_shows_only_next_to_the_full_set_is_caught)
{
    task = (trial){.n = 3, .rules = no_rules(3), .values = {0, 1, 1, 10, 1, 10, 10, 5}};
    host own = {0};
    dc_solver *solver = solver_with(&own, false);
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_NOT_SUBMODULAR, "adds 1 to the set {}, but 9");
    expect_witness(solver);
    dc_solver_free(solver);
}

TEST_SUITE("callbacks", the_running_state_is_the_set_whenever_gains_are_asked,
           pauses_and_failures_at_any_call_change_nothing, lazy_gains_save_most_calls,
           a_function_seen_not_to_be_submodular_gets_a_true_witness_and_no_proof,
           a_violation_that_shows_only_next_to_the_full_set_is_caught)
