/* The semidefinite bound against enumeration, and against itself on other vector units. */
#include "functions_of_pairs.h"
#include "tunings.h"

static instance data;
static trial task;

static dc_solver *semidefinite_solver(dc_oracle *oracle)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", "semidefinite"));
    return solver;
}

static dc_oracle *random_cut(int32_t n, double density, int32_t seed)
{
    random_source random = {(uint64_t)seed};
    data.form = FORM_CUT;
    data.n = n;
    data.sense = DC_MAXIMIZE;
    draw_instance(&data, &random, SCALE_REAL, density, 0.2);
    return oracle_of(&data);
}

START_TEST(the_method_agrees_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        if (random_below(&random, 3) == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_trial(&data, &task, seed);
        judge_method(&task, oracle, "semidefinite", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(the_bound_alone_holds_under_any_rules_and_any_range_of_sizes)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(1200); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, seed);
        judge_bounder(&task, oracle, "semidefinite");
        task.rules.at_least = random_below(&random, task.n + 1);
        task.rules.at_most =
            task.rules.at_least + random_below(&random, task.n - task.rules.at_least + 1);
        judge_bounder(&task, oracle, "semidefinite");
        dc_oracle_free(oracle);
    }
}

START_TEST(the_balls_of_constraints_agree_with_enumeration)
{
    random_source random = {6};
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        if (seed % 5 == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_trial(&data, &task, seed);
        task.rules = random_constraints(&random, task.n);
        judge_bounder(&task, oracle, "semidefinite");
        judge_method(&task, oracle, "semidefinite", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

/* Too many elements to enumerate, but enough for inherited cuts of every size. */
START_TEST(the_method_agrees_with_the_linear_time_bound)
{
    for (int32_t seed = 0; seed < CASES(20); seed++) {
        dc_oracle *oracle = random_cut(22, 0.5, seed);
        dc_solver *solvers[] = {semidefinite_solver(oracle), semidefinite_solver(oracle)};
        ASSERT_OK(dc_solver_set_text(solvers[0], "method", "pair-split"));
        int32_t items[MOST_ELEMENTS];
        int32_t count = 0;
        for (int i = 0; i < 2; i++) {
            ASSERT_OK(dc_solver_set_size(solvers[i], seed % 2 * 7, seed % 4 == 0 ? 22 : 7));
        }
        ASSERT_OK(dc_solver_run(solvers[0]));
        ASSERT_OK(dc_solver_solution(solvers[0], items, MOST_ELEMENTS, &count));
        ASSERT_OK(dc_solver_watch(solvers[1], items, count));
        ASSERT_OK(dc_solver_run(solvers[1]));
        ck_assert_double_eq_tol(dc_solver_bound(solvers[1]), dc_solver_value(solvers[0]), 1e-7);
        dc_solver_free(solvers[0]);
        dc_solver_free(solvers[1]);
        dc_oracle_free(oracle);
    }
}

START_TEST(every_vector_unit_gives_the_same_bits)
{
    skip_missing_vector_units();
    static const char *const units[] = {"portable", "avx2", "avx512"};
    dc_oracle *oracle = random_cut(70, 0.3, 1);
    for (int32_t fewest = 0; fewest <= 30; fewest += 30) {
        double bounds[3];
        for (int unit = 0; unit < 3; unit++) {
            dc_solver *solver = semidefinite_solver(oracle);
            ASSERT_OK(dc_solver_set_text(solver, "vector_unit", units[unit]));
            ASSERT_OK(dc_solver_set_size(solver, fewest, 70 - fewest));
            finish_nodes(solver, 3);
            bounds[unit] = dc_solver_bound(solver);
            ck_assert(bounds[unit] == bounds[0]);
            ck_assert_double_lt(bounds[unit], 1.05 * dc_solver_value(solver));
            dc_solver_free(solver);
        }
    }
    dc_oracle_free(oracle);
}

START_TEST(too_many_elements_are_left_to_the_other_stages)
{
    const int32_t tails[] = {0, 1, 2};
    const int32_t heads[] = {1, 2, 0};
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_max_cut_create(tuning.quadratic_sdp_most_elements + 1, 3, tails, heads, NULL, &oracle));
    dc_solver *solver = semidefinite_solver(oracle);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert(dc_solver_value(solver) == 2 && dc_solver_bound(solver) == 2);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("semidefinite", the_method_agrees_with_enumeration,
           the_bound_alone_holds_under_any_rules_and_any_range_of_sizes,
           the_balls_of_constraints_agree_with_enumeration,
           the_method_agrees_with_the_linear_time_bound, every_vector_unit_gives_the_same_bits,
           too_many_elements_are_left_to_the_other_stages)
