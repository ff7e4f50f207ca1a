/* The quadratic oracles, their rules and their methods against enumeration. */
#include "functions_of_pairs.h"
#include "oracle/cursor.h"
#include "tunings.h"

static instance data;
static trial task;

START_TEST(values_and_gains_match_the_plain_formulas)
{
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, seed);
        judge_oracle(&task, oracle);
        dc_oracle_free(oracle);
    }
}

START_TEST(each_method_agrees_with_enumeration)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(1200); seed++) {
        if (random_below(&random, 3) == 0) {
            lower_thresholds(&random);
        }
        dc_oracle *oracle = random_trial(&data, &task, seed);
        judge_method(&task, oracle, "pair-split", &random);
        judge_method(&task, oracle, "conflict-cover", &random);
        judge_method(&task, oracle, "auto", &random);
        if (seed % 2 == 0) {
            judge_method(&task, oracle, "dc1999", &random);
        }
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

/* Alone, a bound has no good incumbent to hide behind. */
START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(1200); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, seed);
        judge_bounder(&task, oracle, "pair-split");
        judge_bounder(&task, oracle, "conflict-cover");
        judge_reducer(&task, oracle, "first-order", 0);
        judge_reducer(&task, oracle, "cut-symmetry", 0);
        judge_brancher(&task, oracle, "heaviest");
        dc_oracle_free(oracle);
    }
}

START_TEST(a_cut_keeps_its_optimum_under_sizes_that_are_symmetric_or_not)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, FORM_COUNT * seed + FORM_CUT);
        task.rules = no_rules(task.n);
        task.rules.at_least = random_below(&random, task.n / 2 + 1);
        task.rules.at_most = task.n - task.rules.at_least;
        task.rules.at_most -= task.rules.at_most > task.rules.at_least && seed % 3 == 0;
        judge_reducer(&task, oracle, "cut-symmetry", 0);
        judge_method(&task, oracle, "pair-split", &random);
        dc_oracle_free(oracle);
    }
}

START_TEST(tabu_search_nearly_always_finds_a_small_optimum)
{
    int32_t missed = 0;
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, seed);
        dc_solver *solver = solver_for(&task, oracle, "tabu");
        ASSERT_OK(dc_solver_run(solver));
        double optimum = optimum_under(&task, &task.rules, NULL);
        judge_moment(&task, solver, optimum);
        missed +=
            isfinite(optimum) && fabs(dc_solver_value(solver) - optimum) > 1e-9 * fabs(optimum);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    ck_assert_int_le(missed, CASES(600) / 20);
}

START_TEST(a_cursor_does_not_drift)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(100); seed++) {
        dc_oracle *oracle = random_trial(&data, &task, SCALE_COUNT * seed + SCALE_UNEVEN);
        set_cursor *cursor = NULL;
        ASSERT_OK(cursor_open(oracle, NULL, VECTOR_BEST, &cursor));
        for (int flips = 0; task.n > 0 && flips < 2000; flips++) {
            cursor_flip(cursor, random_below(&random, task.n));
        }
        cursor_move(cursor, NULL, 0);
        double score = NAN;
        ASSERT_OK(cursor_score(cursor, &score));
        ck_assert_msg(fabs(score) < 1e-10, "seed %d: %g is left of figures to 1e12", seed, score);
        cursor_close(cursor);
        dc_oracle_free(oracle);
    }
}

TEST_SUITE("quadratic enumeration", values_and_gains_match_the_plain_formulas,
           each_method_agrees_with_enumeration, each_part_alone_keeps_its_promise,
           a_cut_keeps_its_optimum_under_sizes_that_are_symmetric_or_not,
           tabu_search_nearly_always_finds_a_small_optimum, a_cursor_does_not_drift)
