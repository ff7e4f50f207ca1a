/* The heuristics against enumeration, and against plain versions of themselves on the table. */
#include "functions.h"
#include "tunings.h"

#include <math.h>

static trial task;

static const char *const heuristics[] = {
    "greedy",        "lazy-greedy", "cost-benefit-greedy",  "enumeration-greedy",
    "double-greedy", "interchange", "enumeration-greedy:2", "enumeration-greedy:0",
};

enum {
    HEURISTICS = sizeof heuristics / sizeof *heuristics
};

static dc_oracle *next_oracle(int32_t seed, bool *whole)
{
    bool monotone = seed % 3 == 1;
    *whole = (monotone ? random_monotone_trial : random_trial)(&task, seed, 11);
    dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
    if (monotone) {
        ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
    }
    return oracle;
}

static double score_of(uint32_t set)
{
    return task.sense == DC_MAXIMIZE ? task.values[set] : -task.values[set];
}

/* Runs a method to its end, and judges its value and its bound. */
static dc_solver *judged_run(dc_oracle *oracle, const char *method)
{
    dc_solver *solver = solver_for(&task, oracle, method);
    dc_status status = dc_solver_run(solver);
    ck_assert_msg(status == DC_OK, "seed %d, %s: %s", task.seed, method, dc_last_error());
    judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
    ck_assert_double_le(statistic_of(solver, "nodes"), 1);
    return solver;
}

START_TEST(every_bound_is_true_and_nearly_every_feasible_problem_gets_a_solution)
{
    int32_t feasible = 0;
    int32_t missed[HEURISTICS] = {0};
    for (int32_t seed = 0; seed < CASES(3000); seed++) {
        if (3 * seed >= 2 * CASES(3000)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        bool whole = false;
        dc_oracle *oracle = next_oracle(seed, &whole);
        bool solvable = isfinite(optimum_under(&task, &task.rules, NULL));
        feasible += solvable;
        for (int i = 0; i < HEURISTICS; i++) {
            judge_bounder(&task, oracle, heuristics[i]);
            dc_solver *solver = judged_run(oracle, heuristics[i]);
            missed[i] += solvable && !isfinite(dc_solver_value(solver));
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
    for (int i = 0; i < HEURISTICS; i++) {
        ck_assert_msg(missed[i] <= feasible / 100, "%s missed %d of %d", heuristics[i], missed[i],
                      feasible);
    }
}

/* Takes exactly `count` of the candidates. */
static uint32_t plain_greedy(uint32_t candidates, int32_t count, int32_t *order)
{
    uint32_t set = 0;
    for (int32_t i = 0; i < count; i++) {
        order[i] = -1;
        for (int32_t element = 0; element < task.n; element++) {
            if (((candidates & ~set) >> element & 1U) &&
                (order[i] < 0 || score_of(set | 1U << element) > score_of(set | 1U << order[i]))) {
                order[i] = element;
            }
        }
        set |= mask_of(&order[i], 1);
    }
    return set;
}

static void expect_order(dc_oracle *oracle, uint32_t set, const int32_t *expected)
{
    int32_t items[REFEREE_MAX_N];
    double gains[REFEREE_MAX_N];
    int32_t count = items_of(set, items);
    ASSERT_OK(dc_oracle_rank(oracle, items, count, items, gains));
    for (int32_t i = 0; i < count; i++) {
        ck_assert_int_eq(items[i], expected[i]);
        ck_assert_double_eq(gains[i],
                            task.values[mask_of(items, i + 1)] - task.values[mask_of(items, i)]);
    }
}

START_TEST(greedy_lazy_greedy_and_ranking_make_the_plain_picks)
{
    for (int32_t seed = 0; seed < CASES(2000); seed++) {
        if (3 * seed >= 2 * CASES(2000)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        bool whole = false;
        dc_oracle *oracle = next_oracle(seed, &whole);
        task.rules = no_rules(task.n);
        task.rules.at_least = task.rules.at_most = seed % (task.n + 1);
        int32_t order[REFEREE_MAX_N];
        uint32_t set = plain_greedy(UINT32_MAX, task.rules.at_most, order);
        for (int i = 0; whole && isfinite(task.values[set]) && i < 2; i++) {
            dc_solver *solver = judged_run(oracle, heuristics[i]);
            ck_assert_uint_eq(solution_of(solver), set);
            expect_order(oracle, set, order);
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

static void expect_local_optimum(uint32_t set)
{
    for (uint32_t other = 0; other < 1U << task.n; other++) {
        bool neighbour =
            __builtin_popcount(other & ~set) <= 1 && __builtin_popcount(set & ~other) <= 1;
        ck_assert_msg(!neighbour || !rules_allow(&task.rules, other) ||
                          score_of(other) <= score_of(set) + 1e-9 * fabs(score_of(set)),
                      "seed %d: %x beats %x", task.seed, other, set);
    }
}

START_TEST(no_single_move_improves_on_interchange)
{
    for (int32_t seed = 0; seed < CASES(3000); seed++) {
        bool whole = false;
        dc_oracle *oracle = next_oracle(seed, &whole);
        dc_solver *solver = judged_run(oracle, "interchange");
        if (whole && isfinite(dc_solver_value(solver))) {
            expect_local_optimum(solution_of(solver));
        }
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(seeds_as_large_as_the_solution_prove_the_optimum)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        bool whole = false;
        dc_oracle *oracle = next_oracle(seed, &whole);
        task.rules.at_most = 3;
        task.rules.at_least = task.rules.at_least < 3 ? task.rules.at_least : 3;
        if (whole) {
            ASSERT_OK(dc_oracle_declare(oracle, "integer"));
        }
        dc_solver *solver = judged_run(oracle, "enumeration-greedy:3");
        double optimum = optimum_under(&task, &task.rules, NULL);
        ck_assert(!whole || dc_solver_value(solver) == optimum);
        ck_assert_msg(!whole || dc_solver_bound(solver) == optimum, "seed %d", seed);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(double_greedy_reaches_a_third_of_the_optimum_and_both_ends)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        bool whole = false;
        dc_oracle *oracle = next_oracle(seed, &whole);
        task.rules = no_rules(task.n);
        uint32_t best = 0;
        optimum_under(&task, &task.rules, &best);
        dc_solver *solver = judged_run(oracle, "double-greedy");
        ck_assert(!whole || 3 * score_of(solution_of(solver)) >=
                                score_of(best) + score_of(0) + score_of((1U << task.n) - 1));
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

TEST_SUITE("heuristics", every_bound_is_true_and_nearly_every_feasible_problem_gets_a_solution,
           greedy_lazy_greedy_and_ranking_make_the_plain_picks,
           no_single_move_improves_on_interchange, seeds_as_large_as_the_solution_prove_the_optimum,
           double_greedy_reaches_a_third_of_the_optimum_and_both_ends)
