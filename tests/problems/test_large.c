/* Problems large enough for scores, cursors and parts to work in slices. */
#include "referee.h"

#include <math.h>

enum {
    CHAIN = 300,
    ROWS = 3000,
    COLUMNS = 200,
    NODES = 2
};

static const double CORRELATION = 0.6;

static double figures[ROWS * COLUMNS];
static int32_t everything[ROWS];

static double value_of_first(dc_oracle *oracle, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        everything[i] = i;
    }
    double value = NAN;
    ASSERT_OK(dc_oracle_value(oracle, everything, count, &value));
    return value;
}

/* A Markov chain, in which the last element leaves `last_share` of its variance unexplained. */
static dc_oracle *chain_oracle(double variance, double last_share)
{
    double links[CHAIN] = {1};
    for (int32_t i = 1; i < CHAIN; i++) {
        links[i] = i + 1 < CHAIN ? CORRELATION : sqrt(1 - last_share);
    }
    for (int32_t row = 0; row < CHAIN; row++) {
        double covariance = variance;
        for (int32_t column = row; column < CHAIN; column++) {
            covariance *= column > row ? links[column] : 1;
            figures[row * CHAIN + column] = figures[column * CHAIN + row] = covariance;
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_logdet_create(CHAIN, figures, &oracle));
    return oracle;
}

static void draw_figures(double density)
{
    random_source random = {5};
    for (int32_t i = 0; i < ROWS * COLUMNS; i++) {
        figures[i] = random_fraction(&random) < density ? random_fraction(&random) / 4 : 0;
    }
}

static dc_solver *run_nodes(dc_oracle *oracle, const char *method, int32_t most, double time_limit)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, most));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_number(solver, "time_limit", time_limit));
    do {
        ASSERT_OK(dc_solver_step(solver, 1));
    } while (statistic_of(solver, "nodes") < NODES && statistic_of(solver, "open") > 0);
    return solver;
}

/* Returns the value. Where the pauses fall is up to the clock, and must not matter. */
static double assert_pauses_change_nothing(dc_oracle *oracle, const char *method, int32_t most)
{
    dc_solver *calm = run_nodes(oracle, method, most, INFINITY);
    dc_solver *hurried = run_nodes(oracle, method, most, 1e-4);
    double value = dc_solver_value(calm);
    ck_assert(isfinite(value) && dc_solver_value(hurried) == value);
    ck_assert(dc_solver_bound(hurried) == dc_solver_bound(calm));
    ck_assert_double_eq(statistic_of(hurried, "fixed"), statistic_of(calm, "fixed"));
    dc_solver_free(calm);
    dc_solver_free(hurried);
    dc_oracle_free(oracle);
    return value;
}

START_TEST(a_long_chain_has_the_product_of_its_variances)
{
    double share = 1 - CORRELATION * CORRELATION;
    double expected = CHAIN * log(3) + (CHAIN - 1) * log(share);
    dc_oracle *oracle = chain_oracle(3, share);
    ck_assert_double_eq_tol(value_of_first(oracle, CHAIN), expected, 1e-9);
    /* Each element leaves over a third of its variance, so all are worth taking. */
    ck_assert_double_eq_tol(assert_pauses_change_nothing(oracle, "two-ended", CHAIN), expected,
                            1e-9);
}

START_TEST(a_sum_of_long_chains_is_scored_term_by_term)
{
    double share = 1 - CORRELATION * CORRELATION;
    dc_oracle *terms[] = {chain_oracle(3, share), NULL, chain_oracle(5, share)};
    ASSERT_OK(dc_linear_create(CHAIN, DC_MAXIMIZE, (double[CHAIN]){1}, 0, &terms[1]));
    dc_oracle *sum = NULL;
    ASSERT_OK(dc_sum_create(3, terms, (double[]){1, 7, 2}, &sum));
    for (int i = 0; i < 3; i++) {
        dc_oracle_free(terms[i]);
    }
    double expected = CHAIN * log(3 * 5 * 5) + 3 * (CHAIN - 1) * log(share) + 7;
    ck_assert_double_eq_tol(value_of_first(sum, CHAIN), expected, 1e-8);
    ck_assert_double_eq_tol(assert_pauses_change_nothing(sum, "two-ended", CHAIN), expected, 1e-8);
}

START_TEST(a_singular_end_of_a_long_chain_is_seen)
{
    dc_oracle *oracle = chain_oracle(1, 1e-11);
    ck_assert(isfinite(value_of_first(oracle, CHAIN)));
    dc_oracle_free(oracle);
    oracle = chain_oracle(1, 1e-13);
    ck_assert(value_of_first(oracle, CHAIN) == -INFINITY);
    dc_oracle_free(oracle);
}

START_TEST(a_design_of_many_rows_counts_each_once)
{
    enum {
        FEATURES = 60
    };
    for (int32_t i = 0; i < ROWS * FEATURES; i++) {
        figures[i] = i % FEATURES == i / FEATURES % FEATURES;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_design_create(ROWS, FEATURES, figures, 1, &oracle));
    ck_assert_double_eq_tol(value_of_first(oracle, ROWS), FEATURES * log1p(1.0 * ROWS / FEATURES),
                            1e-9);
    ck_assert_double_eq_tol(assert_pauses_change_nothing(oracle, "auto", 4), 4 * log(2), 1e-9);
}

START_TEST(pauses_change_nothing_in_a_large_concave_function)
{
    draw_figures(0.3);
    double expected = 0;
    for (int32_t row = 0; row < ROWS; row++) {
        double missed = 1;
        for (int32_t column = 0; column < COLUMNS; column++) {
            missed *= 1 - figures[row * COLUMNS + column];
        }
        expected += 1 - missed;
    }
    const char *const methods[] = {"tangent", "two-ended"};
    for (int i = 0; i < 2; i++) {
        dc_oracle *oracle = NULL;
        ASSERT_OK(
            dc_influence_create(ROWS, COLUMNS, DC_ROW_MAJOR, NULL, NULL, figures, NULL, &oracle));
        ck_assert_double_eq_tol(value_of_first(oracle, COLUMNS), expected, 1e-8);
        assert_pauses_change_nothing(oracle, methods[i], 3);
    }
}

START_TEST(pauses_change_nothing_in_large_covering_models)
{
    dc_oracle *oracle = NULL;
    draw_figures(0.08);
    ASSERT_OK(dc_set_cover_create(COLUMNS, ROWS, DC_ROW_MAJOR, NULL, NULL, figures, NULL, &oracle));
    assert_pauses_change_nothing(oracle, "auto", ROWS);

    dc_oracle *distances = NULL;
    draw_figures(1);
    ASSERT_OK(dc_location_create(CHAIN, CHAIN, DC_ROW_MAJOR, NULL, NULL, figures, NULL, NULL,
                                 &distances));
    ASSERT_OK(dc_center_create(distances, &oracle));
    dc_oracle_free(distances);
    assert_pauses_change_nothing(oracle, "auto", 20);
}

/* The values are the costs plus 1, so the best set is as large as the budget allows. */
START_TEST(a_long_budget_row_is_priced_exactly_in_spite_of_pauses)
{
    enum {
        COUNT = 40000,
        BUDGET = 3000
    };
    double *costs = figures + COUNT;
    for (int32_t i = 0; i < COUNT; i++) {
        costs[i] = 2 + i * 7 % 10;
        figures[i] = costs[i] + 1;
    }
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_linear_create(COUNT, DC_MAXIMIZE, figures, 0, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    dc_oracle_free(oracle);
    ASSERT_OK(dc_solver_add_budget(solver, costs, BUDGET));
    ASSERT_OK(dc_solver_set_text(solver, "method", "cost-benefit-greedy"));
    ASSERT_OK(dc_solver_set_number(solver, "time_limit", 1e-4));
    do {
        ASSERT_OK(dc_solver_run(solver));
    } while (strstr(dc_solver_message(solver), "time_limit") != NULL);
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), 1.5 * BUDGET);
    dc_solver_free(solver);
}

START_TEST(scoring_a_large_set_counts_toward_the_memory_limit)
{
    dc_oracle *oracle = chain_oracle(3, 0.5);
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    dc_oracle_free(oracle);
    ASSERT_OK(dc_solver_set_size(solver, CHAIN, CHAIN));
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 0.5));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 4));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    dc_solver_free(solver);
}

START_TEST(too_large_a_covariance_is_refused_unread)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_logdet_create(50001, figures, &oracle), DC_ERROR_ARGUMENT,
                 "at most 50000 rows");
}

TEST_SUITE("large problems", a_long_chain_has_the_product_of_its_variances,
           a_sum_of_long_chains_is_scored_term_by_term, a_singular_end_of_a_long_chain_is_seen,
           a_design_of_many_rows_counts_each_once,
           pauses_change_nothing_in_a_large_concave_function,
           pauses_change_nothing_in_large_covering_models,
           a_long_budget_row_is_priced_exactly_in_spite_of_pauses,
           scoring_a_large_set_counts_toward_the_memory_limit,
           too_large_a_covariance_is_refused_unread)
