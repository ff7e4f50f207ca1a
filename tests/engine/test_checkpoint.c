/* What checkpoints and jobs refuse. That they resume rightly is in the referee's judge_method. */
#include "api/solver.h"
#include "functions.h"

#include <math.h>

enum {
    SITES = 30,
    ROOM = 1 << 16
};

static char bytes[ROOM];
static int64_t size;

static dc_solver *solver_with(double last_cost, int32_t open_count)
{
    double costs[SITES * SITES];
    random_source random = {5};
    for (int32_t pair = 0; pair < SITES * SITES; pair++) {
        costs[pair] = random_below(&random, 1000);
    }
    costs[SITES * SITES - 1] = last_cost;
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(
        dc_location_create(SITES, SITES, DC_ROW_MAJOR, NULL, NULL, costs, NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "lazy"));
    ASSERT_OK(dc_solver_set_size(solver, open_count, open_count));
    dc_oracle_free(oracle);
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

/* Returns the optimum. */
static double save_half_way(void)
{
    dc_solver *solver = solver_with(0, 4);
    finish_nodes(solver, 10);
    ASSERT_FAILS(dc_solver_save(solver, bytes, 10, &size), DC_ERROR_ARGUMENT, "room for 10");
    ASSERT_OK(dc_solver_save(solver, bytes, ROOM, &size));
    return finish(solver);
}

START_TEST(any_changed_or_missing_byte_is_refused_and_harms_nothing)
{
    double optimum = save_half_way();
    dc_solver *solver = solver_with(0, 4);
    for (int64_t place = 0; place < size; place++) {
        ASSERT_FAILS(dc_solver_load(solver, bytes, place), DC_ERROR_FORMAT, "checkpoint");
        bytes[place] = (char)~bytes[place];
        ASSERT_FAILS(dc_solver_load(solver, bytes, size), DC_ERROR_FORMAT, "checkpoint");
        bytes[place] = (char)~bytes[place];
    }
    ck_assert_double_eq(finish(solver), optimum);
}

START_TEST(one_other_cost_constraint_or_tag_makes_another_problem)
{
    save_half_way();
    dc_solver *others[] = {solver_with(1, 4), solver_with(INFINITY, 4), solver_with(0, 5),
                           solver_with(0, 4), solver_with(0, 4),        solver_with(0, 4)};
    ASSERT_OK(dc_solver_set_text(others[5], "tag", "second try"));
    ASSERT_OK(dc_solver_forbid(others[3], (int32_t[]){29}, 1));
    ASSERT_OK(dc_solver_add_constraint(others[4], NULL, NULL, 2, 0, 1));
    for (int i = 0; i < 6; i++) {
        ASSERT_FAILS(dc_solver_load(others[i], bytes, size), DC_ERROR_FORMAT, "another problem");
        dc_solver_free(others[i]);
    }
}

START_TEST(a_constraint_added_after_a_refused_load_makes_another_problem)
{
    dc_solver *narrow = solver_with(0, 4);
    dc_solver *wide = solver_with(0, 4);
    ASSERT_FAILS(dc_solver_load(narrow, "", 0), DC_ERROR_FORMAT, "no libdc checkpoint");
    ASSERT_OK(dc_solver_forbid(narrow, (int32_t[]){29}, 1));
    finish_nodes(narrow, 10);
    ASSERT_OK(dc_solver_save(narrow, bytes, ROOM, &size));
    ASSERT_FAILS(dc_solver_load(wide, bytes, size), DC_ERROR_FORMAT, "another problem");
    dc_solver_free(narrow);
    dc_solver_free(wide);
}

START_TEST(a_tighter_accuracy_searches_again_what_the_checkpoint_gave_up)
{
    double optimum = save_half_way();
    dc_solver *solver = solver_with(0, 4);
    ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0.9));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_WITHIN_ACCURACY);
    ASSERT_OK(dc_solver_save(solver, bytes, ROOM, &size));
    dc_solver_free(solver);
    solver = solver_with(0, 4);
    ASSERT_OK(dc_solver_load(solver, bytes, size));
    ck_assert_int_eq(dc_solver_state(solver), DC_RUNNING);
    ck_assert_double_eq(finish(solver), optimum);
}

START_TEST(a_tighter_accuracy_keeps_a_search_that_has_not_spent_the_looser)
{
    double optimum = save_half_way();
    dc_solver *solver = solver_with(0, 4);
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", 0.25));
    ASSERT_OK(dc_solver_load(solver, bytes, size));
    double open = statistic_of(solver, "open");
    ASSERT_OK(dc_solver_save(solver, bytes, ROOM, &size));
    dc_solver_free(solver);
    solver = solver_with(0, 4);
    ASSERT_OK(dc_solver_load(solver, bytes, size));
    ASSERT_OK(dc_solver_save(solver, NULL, 0, &size));
    ck_assert_double_gt(open, 1);
    ck_assert_double_eq(statistic_of(solver, "open"), open);
    ck_assert_double_eq(finish(solver), optimum);
}

START_TEST(a_job_is_no_checkpoint_and_proves_nothing_by_itself)
{
    static char job[ROOM];
    int64_t job_size = 0;
    double optimum = save_half_way();
    dc_solver *master = solver_with(0, 4);
    dc_solver *worker = solver_with(0, 4);
    ASSERT_FAILS(dc_solver_merge(master, bytes, size), DC_ERROR_FORMAT, "not a job");
    ASSERT_FAILS(dc_solver_load_job(worker, bytes, size), DC_ERROR_FORMAT, "not a job");
    ASSERT_OK(dc_solver_set_number(master, "accuracy", 1e6));
    ASSERT_OK(dc_solver_split(master, 1, job, ROOM, &job_size));
    ASSERT_FAILS(dc_solver_load(worker, job, job_size), DC_ERROR_FORMAT, "this is a job");
    ASSERT_OK(dc_solver_load_job(worker, job, job_size));
    ASSERT_OK(dc_solver_run(worker));
    ck_assert_int_eq(dc_solver_state(worker), DC_LIMIT);
    ck_assert_double_eq(dc_solver_bound(worker), -INFINITY);
    ASSERT_OK(dc_solver_load(worker, bytes, size));
    ck_assert_double_eq(finish(worker), optimum);
    dc_solver_free(master);
}

START_TEST(a_looser_result_settles_nothing_and_a_lost_job_is_taken_back)
{
    static char lost[ROOM];
    int64_t lost_size = 0;
    double optimum = save_half_way();
    dc_solver *master = solver_with(0, 4);
    dc_solver *worker = solver_with(0, 4);
    ASSERT_OK(dc_solver_set_number(master, "accuracy", 1e6));
    ASSERT_OK(dc_solver_split(master, 100, bytes, ROOM, &size));
    ASSERT_OK(dc_solver_load_job(worker, bytes, size));
    ASSERT_OK(dc_solver_run(worker));
    ASSERT_OK(dc_solver_save(worker, bytes, ROOM, &size));
    ASSERT_OK(dc_solver_set_number(master, "accuracy", 0));
    ASSERT_OK(dc_solver_split(master, 100, lost, ROOM, &lost_size));
    ASSERT_OK(dc_solver_merge(master, bytes, size));
    ck_assert_int_eq(dc_solver_state(master), DC_RUNNING);
    dc_solver_free(worker);
    ck_assert_double_eq(finish(master), optimum);
}

/* The root is corrected and split, and nothing is closed: only open intervals carry the loss. */
START_TEST(a_tighter_accuracy_undoes_the_corrections_of_open_intervals)
{
    static trial task;
    int32_t cases = 0;
    for (int32_t seed = 0; seed < 20; seed++) {
        hard_trial(&task, seed, 9);
        dc_oracle *oracle = table_oracle(&task, false);
        dc_solver *solver = solver_for(&task, oracle, "dc1999");
        dc_oracle_free(oracle);
        ASSERT_OK(dc_solver_set_number(solver, "accuracy", 150));
        finish_nodes(solver, 1);
        cases += statistic_of(solver, "corrected") > 0 && statistic_of(solver, "fathomed") == 0;
        if (seed % 2 == 0) {
            ASSERT_OK(dc_solver_split(solver, 1, bytes, ROOM, &size)); /* moves them to the pool */
        }
        ASSERT_OK(dc_solver_set_number(solver, "accuracy", 0));
        ck_assert_double_eq(finish(solver), optimum_under(&task, &task.rules, NULL));
    }
    ck_assert_int_gt(cases, 1);
}

START_TEST(a_callback_that_differs_in_any_one_element_is_another_problem)
{
    static trial task;
    hard_trial(&task, 1, 12);
    task.rules.at_most = 1;
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "auto");
    ASSERT_OK(dc_solver_save(solver, bytes, ROOM, &size));
    dc_solver_free(solver);
    solver = solver_for(&task, oracle, "auto");
    for (int32_t element = 0; element < task.n; element++) {
        task.values[1U << element] += 1;
        ASSERT_FAILS(dc_solver_load(solver, bytes, size), DC_ERROR_FORMAT, "another problem");
        task.values[1U << element] -= 1;
    }
    ASSERT_OK(dc_solver_load(solver, bytes, size));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

static dc_solver *solver_with_warm_starts(void)
{
    dc_solver *solver = solver_with(0, 4);
    ASSERT_OK(dc_solver_set_text(solver, "method", "auto"));
    return solver;
}

START_TEST(a_worker_keeps_the_warm_starts_of_its_last_two_jobs)
{
    static char result[ROOM];
    int64_t result_size = 0;
    for (size_t others = 0; others < 3; others++) {
        dc_solver *master = solver_with_warm_starts();
        dc_solver *worker = solver_with_warm_starts();
        ASSERT_OK(dc_solver_split(master, 1, bytes, ROOM, &size));
        ASSERT_OK(dc_solver_load_job(worker, bytes, size));
        finish_nodes(worker, 1);
        ASSERT_OK(dc_solver_save(worker, result, ROOM, &result_size));
        ASSERT_OK(dc_solver_merge(master, result, result_size));
        ASSERT_OK(dc_solver_split(master, 2, result, ROOM, &result_size));
        for (size_t job = 0; job < others; job++) {
            ASSERT_OK(dc_solver_load_job(worker, bytes, size));
        }
        ASSERT_OK(dc_solver_load_job(worker, result, result_size));
        ck_assert_uint_eq(worker->team.open.count, 2);
        ck_assert_uint_eq(worker->team.open.warm_start_count, others < 2 ? 2 : 0);
        ASSERT_OK(dc_solver_run(worker));
        ASSERT_OK(dc_solver_save(worker, result, ROOM, &result_size));
        ASSERT_OK(dc_solver_merge(master, result, result_size));
        ck_assert_int_eq(dc_solver_state(master), DC_OPTIMAL);
        dc_solver_free(worker);
        ck_assert_double_eq(finish(master), finish(solver_with(0, 4)));
    }
}

TEST_SUITE("checkpoints", any_changed_or_missing_byte_is_refused_and_harms_nothing,
           one_other_cost_constraint_or_tag_makes_another_problem,
           a_constraint_added_after_a_refused_load_makes_another_problem,
           a_tighter_accuracy_searches_again_what_the_checkpoint_gave_up,
           a_tighter_accuracy_keeps_a_search_that_has_not_spent_the_looser,
           a_job_is_no_checkpoint_and_proves_nothing_by_itself,
           a_looser_result_settles_nothing_and_a_lost_job_is_taken_back,
           a_tighter_accuracy_undoes_the_corrections_of_open_intervals,
           a_callback_that_differs_in_any_one_element_is_another_problem,
           a_worker_keeps_the_warm_starts_of_its_last_two_jobs)
