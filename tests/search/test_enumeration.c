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
    judge_on_many("auto", 4000);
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

TEST_SUITE("enumeration", auto_agrees_with_enumeration, dc1999_agrees_with_enumeration,
           a_search_without_rules_agrees_with_enumeration, each_part_alone_keeps_its_promise,
           khachaturovs_bound_is_sharper_than_lemma_2,
           leaving_dives_for_the_best_bound_loses_no_interval)
