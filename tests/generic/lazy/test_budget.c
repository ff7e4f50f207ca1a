/* The inner search under a budget, and location's handover to it, against enumeration. */
#include "functions.h"
#include "generic/lazy/packing.h"
#include "oracle/random_sums.h"
#include "polls.h"
#include "tunings.h"

enum {
    ITEMS = 8
};

static trial task;

/* Costs tie, or are 0, or are tenths whose sums round. The budget is often some set's very cost. */
static rules random_budget(random_source *random, int32_t n)
{
    rules limits = no_rules(n);
    linear_rule *budget = &limits.rows[limits.row_count++];
    *budget = (linear_rule){.lower = -INFINITY};
    int32_t kind = random_below(random, 3);
    for (int32_t element = 0; element < n; element++) {
        double cost = kind == 0 ? 0.3 + random_fraction(random) : random_below(random, 5);
        budget->coefficients[element] = kind == 1 ? cost / 10 : cost;
        budget->upper += random_below(random, 5) < 2 ? budget->coefficients[element] : 0;
    }
    if (random_below(random, 4) == 0) {
        limits.forced = 1U << random_below(random, n);
        limits.forbidden = 1U << random_below(random, n) & ~limits.forced;
    }
    limits.at_least = random_below(random, 6) == 0 ? random_below(random, n) : 0;
    limits.at_most = random_below(random, 4) == 0
                         ? limits.at_least + random_below(random, n - limits.at_least)
                         : n;
    return limits;
}

/* With no heuristic before it, so that the search has to find every solution itself. */
static dc_solver *search_alone(dc_oracle *oracle)
{
    dc_solver *solver = solver_for(&task, oracle, "custom");
    dc_bounder *bounder = NULL;
    ASSERT_OK(dc_bounder_create(oracle, "lazy", &bounder));
    ASSERT_OK(dc_solver_add_bounder(solver, bounder));
    dc_bounder_free(bounder);
    return solver;
}

static double judge_search_alone(dc_oracle *oracle)
{
    dc_solver *solver = search_alone(oracle);
    judge_solver(&task, solver);
    double inner_nodes = statistic_of(solver, "inner_nodes");
    dc_solver_free(solver);
    return inner_nodes;
}

START_TEST(callbacks_agree_with_enumeration)
{
    double inner_nodes = 0;
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        random_source random = {(uint64_t)seed};
        if (seed % 3 == 0) {
            lower_thresholds(&random);
        }
        (void)(seed % 2 == 0 ? random_trial : random_monotone_trial)(&task, seed, 11);
        if (task.n > 0) {
            task.rules = random_budget(&random, task.n);
            dc_oracle *oracle = table_oracle(&task, random_below(&random, 2) == 0);
            inner_nodes += judge_search_alone(oracle);
            judge_method(&task, oracle, "auto", &random);
            judge_bounder(&task, oracle, "lazy");
            dc_oracle_free(oracle);
        }
        restore_tuning();
    }
    ck_assert_double_gt(inner_nodes, CASES(600));
}

START_TEST(built_in_oracles_agree_with_enumeration)
{
    static const term_kind kinds[] = {TERM_FACILITY,  TERM_COVERAGE, TERM_LOCATION,
                                      TERM_INFLUENCE, TERM_LOGDET,   TERM_GRAPH_CUT};
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(seed % 5 < 2 ? NULL : &random);
        task.seed = seed;
        task.n = 6 + random_below(&random, 5);
        dc_oracle *oracle = NULL;
        ASSERT_OK(create_term(&random, kinds[seed % 6], task.n, random_below(&random, 2), &oracle));
        task.sense = dc_oracle_sense(oracle);
        task.rules = random_budget(&random, task.n);
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            int32_t items[REFEREE_MAX_N];
            ASSERT_OK(dc_oracle_value(oracle, items, items_of(set, items), &task.values[set]));
        }
        judge_search_alone(oracle);
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(a_gain_that_grows_inside_it_refutes_the_function)
{
    task = (trial){.n = 9, .sense = DC_MAXIMIZE, .rules = no_rules(9)};
    task.rules.rows[task.rules.row_count++] =
        (linear_rule){{2, 2, 2, 2, 2, 3, 3, 3, 3}, -INFINITY, 11};
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        task.values[set] = sqrt(__builtin_popcount(set)) + (__builtin_popcount(set) > 3);
    }
    dc_oracle *oracle = table_oracle(&task, true);
    dc_solver *solver = search_alone(oracle);
    ck_assert_int_eq(dc_solver_run(solver), DC_ERROR_NOT_SUBMODULAR);
    ck_assert_double_ge(statistic_of(solver, "inner_nodes"), 3);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

static void perhaps_interrupt(void *solver)
{
    static random_source random = {1};
    if (random_below(&random, 2) == 0) {
        dc_solver_interrupt(solver);
    }
}

/* Coverage without a geography, on which the relaxation is weak. */
START_TEST(coverage_hands_over_to_it_wherever_it_pauses)
{
    enum {
        N = 60,
        ROWS = 120
    };
    static double covers[ROWS * N];
    double costs[N];
    random_source random = {3};
    for (int32_t cell = 0; cell < ROWS * N; cell++) {
        covers[cell] = random_fraction(&random) < 0.15;
        costs[cell % N] = 0.5 + random_fraction(&random);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_coverage_create(ROWS, N, (int64_t)ROWS * N, NULL, NULL, covers, NULL, &oracle));
    tuning.work_between_polls = 0;
    dc_solver *solvers[3];
    for (int i = 0; i < 3; i++) {
        ASSERT_OK(dc_solver_create(oracle, &solvers[i]));
        ASSERT_OK(dc_solver_set_text(solvers[i], "method", i == 1 ? "two-ended" : "auto"));
        ASSERT_OK(dc_solver_add_budget(solvers[i], costs, 2.5));
        on_each_poll(i == 2 ? perhaps_interrupt : NULL, solvers[i]);
        do {
            ASSERT_OK(dc_solver_run(solvers[i]));
        } while (dc_solver_state(solvers[i]) == DC_INTERRUPTED);
        ck_assert_double_eq(dc_solver_value(solvers[i]), dc_solver_value(solvers[0]));
    }
    ck_assert_double_gt(statistic_of(solvers[0], "inner_nodes"), statistic_of(solvers[0], "nodes"));
    ck_assert_double_eq(statistic_of(solvers[2], "evaluations"),
                        statistic_of(solvers[0], "evaluations"));
    on_each_poll(NULL, NULL);
    restore_tuning();
    for (int i = 0; i < 3; i++) {
        dc_solver_free(solvers[i]);
    }
    dc_oracle_free(oracle);
}

/* The best score of a set that fits, among those with an element of `wanted`. */
static double best_with(const packing *problem, uint32_t wanted)
{
    double best = -INFINITY;
    for (uint32_t set = 1; set < 1U << ITEMS; set++) {
        double score = problem->score;
        double cost = 0;
        for (const packing_item *item = problem->items; item < problem->items + ITEMS; item++) {
            score += (set >> item->element & 1U) * item->gain;
            cost += (set >> item->element & 1U) * item->cost;
        }
        best = (set & wanted) != 0 && cost <= problem->room ? greater(best, score) : best;
    }
    return best;
}

START_TEST(sifting_keeps_every_item_of_a_set_over_the_limit)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(2000); seed++) {
        packing_item items[ITEMS];
        packing_item kept[ITEMS];
        packing given = {items, ITEMS, -3, random_below(&random, 12), INFINITY};
        for (int32_t i = 0; i < ITEMS; i++) {
            double gain = 1 + random_below(&random, 6);
            double cost = 1 + random_below(&random, 5);
            items[i] = (packing_item){gain / cost, gain, cost, i, 0};
            given.cheapest = lesser(given.cheapest, cost);
        }
        packing_sort(&given, ITEMS);
        uint32_t dropped = (1U << ITEMS) - 1;
        ck_assert_double_ge(packing_relax(&given).bound + 1e-12, best_with(&given, dropped));
        packing sifted = given;
        packing_goal goal = {random_below(&random, 20), -INFINITY};
        packing_sift(&sifted, &goal, kept);
        for (int32_t i = 0; i < sifted.count; i++) {
            dropped &= ~(1U << kept[i].element);
            ck_assert_double_le(sifted.cheapest, kept[i].cost);
        }
        ck_assert_double_le(goal.highest, goal.limit);
        ck_assert_double_ge(goal.highest + 1e-12, best_with(&given, dropped));
    }
}

TEST_SUITE("the search under a budget", callbacks_agree_with_enumeration,
           built_in_oracles_agree_with_enumeration,
           a_gain_that_grows_inside_it_refutes_the_function,
           coverage_hands_over_to_it_wherever_it_pauses,
           sifting_keeps_every_item_of_a_set_over_the_limit)
