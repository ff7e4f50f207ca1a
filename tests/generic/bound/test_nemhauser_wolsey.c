/* The methods that solve linear programs, against enumeration and the paper's appendix. */
#include "functions.h"
#include "tunings.h"

#include <dc/location.h>
#include <dc/selection.h>

#include <math.h>

static const char *const METHODS[] = {"constraint-generation", "lp-branch-and-bound"};
static trial task;

#ifdef DC_WITH_CLP

static void judge_all(dc_oracle *oracle)
{
    random_source random = {(uint64_t)task.seed};
    judge_method(&task, oracle, METHODS[0], &random);
    judge_method(&task, oracle, METHODS[1], &random);
    judge_bounder(&task, oracle, "greedy-lp");
    judge_bounder(&task, oracle, "generated-lp");
    judge_brancher(&task, oracle, "greedy-order");
    judge_brancher(&task, oracle, "lp-fractional");
    dc_oracle_free(oracle);
}

START_TEST(section_5_agrees_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(500); seed++) {
        bool whole = random_trial(&task, seed, 10);
        dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
        if (whole && seed % 3 == 0) {
            ASSERT_OK(dc_oracle_declare(oracle, "integer"));
        }
        judge_all(oracle);
    }
}

START_TEST(section_2_agrees_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        random_monotone_trial(&task, seed, 10);
        dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
        ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
        judge_all(oracle);
    }
}

enum {
    CLIENTS = 7,
    SITES = 6
};

/* Fills the trial's table with a location problem, and returns its oracle. */
static dc_oracle *tabulate(const double *costs, const double *fixed)
{
    task.n = SITES;
    task.sense = DC_MINIMIZE;
    for (uint32_t set = 0; set < 1U << SITES; set++) {
        task.values[set] = 0;
        for (int32_t client = 0; client < CLIENTS; client++) {
            double least = INFINITY;
            for (int32_t site = 0; site < SITES; site++) {
                least = set >> site & 1 ? fmin(least, costs[client * SITES + site]) : least;
            }
            task.values[set] += least;
        }
        for (int32_t site = 0; site < SITES; site++) {
            task.values[set] += set >> site & 1 ? fixed[site] : 0;
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_location_create(CLIENTS, SITES, DC_ROW_MAJOR, NULL, NULL, costs, fixed, NULL, &oracle));
    return oracle;
}

START_TEST(the_separable_form_agrees_with_enumeration)
{
    const double scales[] = {1, 1e-9, 1e12, 0.37};
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        if (3 * seed >= 2 * CASES(400)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        random_source random = {(uint64_t)seed};
        double costs[CLIENTS * SITES];
        double fixed[SITES];
        for (int32_t pair = 0; pair < CLIENTS * SITES; pair++) {
            bool gap = seed % 3 == 0 && random_fraction(&random) < 0.4;
            costs[pair] = gap ? INFINITY : scales[seed % 4] * floor(9 * random_fraction(&random));
            fixed[pair % SITES] = scales[seed % 4] * floor(9 * random_fraction(&random) - 1);
        }
        task.seed = seed;
        task.rules = random_rules(&random, SITES);
        judge_all(tabulate(costs, fixed));
    }
    restore_tuning();
}

static double row_value(const double *entries, uint32_t set, bool influence)
{
    double sum = 0;
    double missed = 1;
    for (int32_t site = 0; site < SITES; site++) {
        sum += set >> site & 1 ? entries[site] : 0;
        missed *= set >> site & 1 ? 1 - entries[site] : 1;
    }
    return influence ? 1 - missed : sqrt(sum);
}

START_TEST(the_terms_of_concave_oracles_and_sums_agree_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        if (3 * seed >= 2 * CASES(200)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        random_source random = {(uint64_t)seed};
        int32_t rows[CLIENTS * SITES];
        int32_t columns[CLIENTS * SITES];
        double entries[CLIENTS * SITES];
        double prices[SITES];
        for (int32_t pair = 0; pair < CLIENTS * SITES; pair++) {
            rows[pair] = pair / SITES;
            columns[pair] = pair % SITES;
            entries[pair] = fmax(0, floor(9 * random_fraction(&random)) - 4) / 4;
            prices[pair % SITES] = random_fraction(&random);
        }
        bool influence = seed % 2 == 0;
        double weights[] = {1, seed % 4 < 2 ? 0 : -1.5};
        dc_oracle *parts[2] = {NULL, NULL};
        ASSERT_OK(influence ? dc_influence_create(CLIENTS, SITES, (int64_t)CLIENTS * SITES, rows,
                                                  columns, entries, NULL, parts)
                            : dc_feature_create(CLIENTS, SITES, (int64_t)CLIENTS * SITES, rows,
                                                columns, entries, NULL, "sqrt", parts));
        task = (trial){
            .seed = seed, .n = SITES, .sense = DC_MAXIMIZE, .rules = random_rules(&random, SITES)};
        for (uint32_t set = 0; set < 1U << SITES; set++) {
            for (size_t row = 0; row < CLIENTS; row++) {
                task.values[set] += row_value(entries + row * SITES, set, influence);
            }
            for (int32_t site = 0; site < SITES; site++) {
                task.values[set] += set >> site & 1 ? weights[1] * prices[site] : 0;
            }
        }
        dc_oracle *oracle = parts[0];
        if (weights[1] != 0) {
            ASSERT_OK(dc_linear_create(SITES, DC_MAXIMIZE, prices, 0, &parts[1]));
            ASSERT_OK(dc_sum_create(2, parts, weights, &oracle));
            dc_oracle_free(parts[0]);
            dc_oracle_free(parts[1]);
        }
        judge_all(oracle);
    }
    restore_tuning();
}

static dc_oracle *appendix_oracle(void)
{
    const double profits[CLIENTS][SITES] = {
        {2, 2, 0, 0, 0, 1}, {2, 0, 2, 0, 0, 1}, {2, 0, 0, 2, 0, 1}, {0, 2, 2, 0, 0, 1},
        {0, 2, 0, 2, 0, 1}, {0, 0, 2, 2, 0, 1}, {0, 0, 0, 0, 4, 2}};
    task = (trial){.n = SITES, .sense = DC_MAXIMIZE, .rules = no_rules(SITES)};
    task.rules.at_least = task.rules.at_most = 3;
    for (uint32_t set = 0; set < 1U << SITES; set++) {
        for (int32_t client = 0; client < CLIENTS; client++) {
            double most = 0;
            for (int32_t site = 0; site < SITES; site++) {
                most = set >> site & 1 ? fmax(most, profits[client][site]) : most;
            }
            task.values[set] += most;
        }
    }
    dc_oracle *oracle = table_oracle(&task, false);
    ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
    return oracle;
}

START_TEST(the_appendix_has_greedy_13_bound_17_and_optimum_14)
{
    dc_oracle *oracle = appendix_oracle();
    for (int which = 0; which < 2; which++) {
        dc_solver *solver = solver_for(&task, oracle, METHODS[which]);
        if (which == 1) {
            finish_nodes(solver, 1);
            ck_assert_double_eq(dc_solver_value(solver), 13);
            ck_assert_double_eq_tol(dc_solver_bound(solver), 17, 1e-9);
        }
        finish_nodes(solver, 1000);
        ck_assert_double_eq(dc_solver_value(solver), 14);
        ck_assert_double_eq(dc_solver_bound(solver), 14);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

/* Among so many sites, all but six forbidden, the clients must share a few terms. */
START_TEST(grouped_terms_agree_with_enumeration)
{
    enum {
        MANY = 270000
    };
    static double wide[CLIENTS * MANY];
    static double fixed[MANY] = {9, 4, 7, 8, 5, 6};
    double costs[CLIENTS * SITES];
    random_source random = {5};
    for (int32_t pair = 0; pair < CLIENTS * SITES; pair++) {
        costs[pair] = floor(20 * random_fraction(&random));
        wide[pair / SITES * MANY + pair % SITES] = costs[pair];
    }
    dc_oracle_free(tabulate(costs, fixed));
    task.rules = no_rules(SITES);
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_location_create(CLIENTS, MANY, DC_ROW_MAJOR, NULL, NULL, wide, fixed, NULL, &oracle));
    static int32_t forbidden[MANY - SITES];
    for (int32_t site = SITES; site < MANY; site++) {
        forbidden[site - SITES] = site;
    }
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", METHODS[0]));
    ASSERT_OK(dc_solver_forbid(solver, forbidden, MANY - SITES));
    judge_solver(&task, solver);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

static int32_t interrupt_always(void *user, int32_t kind, const char *rule, int32_t element,
                                int32_t side, double amount)
{
    (void)kind, (void)rule, (void)element, (void)side, (void)amount;
    dc_solver_interrupt(user);
    return 0;
}

START_TEST(pauses_change_neither_the_tree_nor_the_calls)
{
    hard_trial(&task, 3, 12);
    dc_oracle *oracle = table_oracle(&task, false);
    for (int which = 0; which < 2; which++) {
        dc_solver *whole = solver_for(&task, oracle, METHODS[which]);
        dc_solver *paused = solver_for(&task, oracle, METHODS[which]);
        ASSERT_OK(dc_solver_run(whole));
        ASSERT_OK(dc_solver_on_event(paused, interrupt_always, paused));
        while (dc_solver_state(paused) != DC_OPTIMAL) {
            ASSERT_OK(dc_solver_run(paused));
        }
        ck_assert_double_eq(statistic_of(paused, "nodes"), statistic_of(whole, "nodes"));
        ck_assert_double_eq(statistic_of(paused, "evaluations"),
                            statistic_of(whole, "evaluations"));
        dc_solver_free(whole);
        dc_solver_free(paused);
    }
    dc_oracle_free(oracle);
}

START_TEST(growing_gains_are_reported)
{
    task = (trial){.n = SITES, .sense = DC_MAXIMIZE, .rules = no_rules(SITES)};
    for (uint32_t set = 0; set < 1U << SITES; set++) {
        task.values[set] = pow(__builtin_popcount(set), 2);
    }
    dc_oracle *oracle = table_oracle(&task, false);
    for (int which = 0; which < 2; which++) {
        dc_solver *solver = solver_for(&task, oracle, METHODS[which]);
        ASSERT_FAILS(dc_solver_step(solver, 1), DC_ERROR_NOT_SUBMODULAR, "not submodular");
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

START_TEST(a_solver_goes_on_after_any_failed_allocation)
{
    dc_oracle *oracle = appendix_oracle();
    for (int which = 0; which < 2; which++) {
        bool failed = true;
        for (int64_t count = 0; failed; count++) {
            dc_solver *solver = solver_for(&task, oracle, METHODS[which]);
            fail_allocation_after(count);
            dc_status status = dc_solver_run(solver);
            failed = allocation_failed();
            fail_allocation_after(-1);
            ck_assert_int_eq(status, failed ? DC_ERROR_MEMORY : DC_OK);
            finish_nodes(solver, 1000);
            ck_assert_double_eq(dc_solver_value(solver), 14);
            ck_assert_double_eq(dc_solver_bound(solver), 14);
            dc_solver_free(solver);
        }
    }
    dc_oracle_free(oracle);
}

TEST_SUITE("nemhauser_wolsey", section_5_agrees_with_enumeration, section_2_agrees_with_enumeration,
           the_separable_form_agrees_with_enumeration,
           the_appendix_has_greedy_13_bound_17_and_optimum_14, growing_gains_are_reported,
           the_terms_of_concave_oracles_and_sums_agree_with_enumeration,
           grouped_terms_agree_with_enumeration, pauses_change_neither_the_tree_nor_the_calls,
           a_solver_goes_on_after_any_failed_allocation)

#else

START_TEST(without_clp_the_methods_are_refused_and_auto_works)
{
    ck_assert(!has_clp_for("the other tests of this suite"));
    hard_trial(&task, 1, 8);
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "auto");
    dc_bounder *bounder = NULL;
    for (int which = 0; which < 2; which++) {
        ASSERT_FAILS(dc_solver_set_text(solver, "method", METHODS[which]), DC_ERROR_ARGUMENT,
                     "without COIN-OR CLP");
    }
    ASSERT_FAILS(dc_bounder_create(oracle, "greedy-lp", &bounder), DC_ERROR_ARGUMENT, "CLP");
    judge_solver(&task, solver);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("nemhauser_wolsey", without_clp_the_methods_are_refused_and_auto_works)

#endif
