/* Every generic method and part, against enumeration on random functions. */
#include "functions.h"

#include <math.h>

static trial task;

static dc_oracle *next_oracle(int32_t seed)
{
    bool whole = random_trial(&task, seed, REFEREE_MAX_N);
    dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
    if (whole && seed % 3 == 0) {
        ASSERT_OK(dc_oracle_declare(oracle, "integer"));
    }
    return oracle;
}

static void judge_on_many(const char *method, int32_t count)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(count); seed++) {
        dc_oracle *oracle = next_oracle(seed);
        judge_method(&task, oracle, method, &random);
        dc_oracle_free(oracle);
    }
}

START_TEST(auto_agrees_with_enumeration)
{
    judge_on_many("auto", 1000);
}

START_TEST(the_lazy_and_two_ended_searches_agree_with_enumeration)
{
    judge_on_many("lazy", 4000);
    judge_on_many("two-ended", 2000);
}

START_TEST(declared_monotonicity_loses_nothing)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(2000); seed++) {
        random_monotone_trial(&task, seed, REFEREE_MAX_N);
        dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
        ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
        judge_method(&task, oracle, "auto", &random);
        judge_reducer(&task, oracle, "monotone", 0);
        dc_oracle_free(oracle);
    }
}

START_TEST(the_lazy_bound_mixes_with_other_parts)
{
    for (int32_t seed = 0; seed < CASES(3000); seed++) {
        dc_oracle *oracle = next_oracle(seed);
        dc_solver *solver = solver_for(&task, oracle, seed % 4 < 2 ? "dc1999" : "lazy");
        dc_bounder *bounder = NULL;
        dc_reducer *reducer = NULL;
        ASSERT_OK(dc_bounder_create(oracle, "lazy", &bounder));
        ASSERT_OK(dc_reducer_create(oracle, "correcting", &reducer));
        ASSERT_OK(dc_solver_add_bounder(solver, bounder));
        ASSERT_OK(dc_solver_add_reducer(solver, reducer));
        ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", (seed % 3) * 0.1));
        judge_solver(&task, solver);
        dc_bounder_free(bounder);
        dc_reducer_free(reducer);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_big_m_does_not_drown_small_gains)
{
    const double weights[][3] = {{1e18, -1, 2}, {1e15, -1, 0.05}, {1e12, -1, 2e-5}};
    const char *const methods[] = {"auto", "lazy", "dc1999"};
    for (int i = 0; i < 9; i++) {
        task = (trial){.seed = i, .n = 3, .sense = DC_MINIMIZE, .rules = no_rules(3)};
        for (uint32_t set = 1; set < 8; set++) {
            task.values[set] = task.values[set & (set - 1)] + weights[i / 3][__builtin_ctz(set)];
        }
        dc_oracle *oracle = table_oracle(&task, false);
        dc_solver *solver = solver_for(&task, oracle, methods[i % 3]);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_eq(dc_solver_value(solver), -1);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(dc1999_agrees_with_enumeration)
{
    judge_on_many("dc1999", 3000);
}

START_TEST(a_search_without_rules_agrees_with_enumeration)
{
    judge_on_many("custom", 100);
}

START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(3000); seed++) {
        dc_oracle *oracle = next_oracle(seed);
        double size = fabs(task.values[task.n > 0]);
        judge_oracle(&task, oracle);
        judge_bounder(&task, oracle, "khachaturov-minoux");
        judge_bounder(&task, oracle, "khachaturov");
        judge_bounder(&task, oracle, "lazy");
        judge_reducer(&task, oracle, "pp", 0);
        judge_reducer(&task, oracle, "correcting", isfinite(size) ? size * (seed % 5) / 4 : 1);
        judge_brancher(&task, oracle, "largest-gain");
        dc_oracle_free(oracle);
    }
}

static double bound_by(dc_oracle *oracle, const char *name)
{
    dc_bounder *bounder = NULL;
    dc_interval *interval = interval_of(&task.rules, task.n);
    double bound = NAN;
    ASSERT_OK(dc_bounder_create(oracle, name, &bounder));
    ASSERT_OK(dc_bounder_apply(bounder, interval, &bound));
    dc_bounder_free(bounder);
    dc_interval_free(interval);
    return bound;
}

START_TEST(khachaturovs_bound_is_sharper_than_lemma_2)
{
    for (int32_t seed = 0; seed < 20; seed++) {
        hard_trial(&task, seed, 10);
        dc_oracle *oracle = table_oracle(&task, false);
        ck_assert_double_lt(bound_by(oracle, "khachaturov"),
                            bound_by(oracle, "khachaturov-minoux"));
        dc_oracle_free(oracle);
    }
}

START_TEST(leaving_dives_for_the_best_bound_loses_no_interval)
{
    hard_trial(&task, 5, REFEREE_MAX_N);
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "custom");
    judge_solver(&task, solver);
    ck_assert_double_eq(statistic_of(solver, "nodes"), (2 << REFEREE_MAX_N) - 1);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("enumeration", auto_agrees_with_enumeration,
           the_lazy_and_two_ended_searches_agree_with_enumeration,
           declared_monotonicity_loses_nothing, the_lazy_bound_mixes_with_other_parts,
           a_big_m_does_not_drown_small_gains, dc1999_agrees_with_enumeration,
           a_search_without_rules_agrees_with_enumeration, each_part_alone_keeps_its_promise,
           khachaturovs_bound_is_sharper_than_lemma_2,
           leaving_dives_for_the_best_bound_loses_no_interval)
