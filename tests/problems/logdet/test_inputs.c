/* Rank, scale, ties and bad input. */
#include "referee.h"
#include "tunings.h"

#include <math.h>

enum {
    N = 36,
    RANK = 5
};

static double matrix[N * N];

static void fill_low_rank(double ridge, double scale)
{
    random_source random = {3};
    double features[N][RANK];
    for (int32_t i = 0; i < N * RANK; i++) {
        features[i / RANK][i % RANK] = random_fraction(&random) - 0.5;
    }
    for (int32_t i = 0; i < N * N; i++) {
        matrix[i] = i / N == i % N ? ridge : 0;
        for (int32_t feature = 0; feature < RANK; feature++) {
            matrix[i] += features[i / N][feature] * features[i % N][feature];
        }
        matrix[i] *= scale;
    }
}

static dc_solver *solver_of(dc_oracle *oracle, int32_t size)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    dc_oracle_free(oracle);
    ASSERT_OK(dc_solver_set_size(solver, size, size));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 20000));
    return solver;
}

static dc_solver *matrix_solver(int32_t size)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_logdet_create(N, matrix, &oracle));
    return solver_of(oracle, size);
}

static double optimum_of(dc_solver *solver)
{
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    double value = dc_solver_value(solver);
    dc_solver_free(solver);
    return value;
}

static void assert_infeasible(dc_solver *solver, const char *reason)
{
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_msg(strstr(dc_last_error(), reason) != NULL, "%s", dc_last_error());
    dc_solver_free(solver);
}

static const double SCALES[] = {1e-200, 1e-9, 1e12, 1e200};

START_TEST(a_rank_below_the_size_is_infeasible_at_any_scale)
{
    fill_low_rank(0, 1);
    double at_rank = optimum_of(matrix_solver(RANK));
    for (int i = 0; i < 4; i++) {
        fill_low_rank(0, SCALES[i]);
        assert_infeasible(matrix_solver(RANK + 1), "rank 5");
        ck_assert_double_eq_tol(optimum_of(matrix_solver(RANK)), at_rank + RANK * log(SCALES[i]),
                                1e-8);
    }
}

START_TEST(a_tiny_determinant_is_not_singularity)
{
    fill_low_rank(0.1, 1);
    double ordinary = optimum_of(matrix_solver(30));
    ck_assert(ordinary > 30 * log(0.1) && ordinary < -40);
    for (int i = 0; i < 4; i++) {
        fill_low_rank(0.1, SCALES[i]);
        ck_assert_double_eq_tol(optimum_of(matrix_solver(30)), ordinary + 30 * log(SCALES[i]),
                                1e-7);
    }
}

START_TEST(forced_and_forbidden_elements_can_cost_the_rank)
{
    fill_low_rank(0, 1);
    matrix[0] += 1;
    dc_solver *solver = matrix_solver(RANK + 1);
    ASSERT_OK(dc_solver_forbid(solver, (int32_t[]){0}, 1));
    assert_infeasible(solver, "rank 5 without the forbidden");

    dc_oracle *twins = NULL;
    ASSERT_OK(dc_logdet_create(3, (double[]){2, 2, 0, 2, 2, 0, 0, 0, 1}, &twins));
    solver = solver_of(twins, 2);
    ASSERT_OK(dc_solver_force(solver, (int32_t[]){1, 0}, 2));
    assert_infeasible(solver, "forced elements is singular");
}

START_TEST(a_low_rank_in_single_precision_is_accepted)
{
    fill_low_rank(0, 1);
    double exact = optimum_of(matrix_solver(3));
    for (int32_t i = 0; i < N * N; i++) {
        matrix[i] = (float)matrix[i];
    }
    ck_assert_double_eq_tol(optimum_of(matrix_solver(3)), exact, 1e-5);
    assert_infeasible(matrix_solver(RANK + 1), "rank 5 above its noise");
}

START_TEST(independent_equals_need_no_search)
{
    for (int variance = 1; variance <= 3; variance++) {
        for (int32_t i = 0; i < N * N; i++) {
            matrix[i] = i / N == i % N ? variance : 0;
        }
        ck_assert_double_eq_tol(optimum_of(matrix_solver(N / 2)), N * log(variance) / 2, 1e-12);
    }
}

START_TEST(a_bad_matrix_is_refused_with_its_place)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_logdet_create(2, (double[]){1, 0, NAN, 1}, &oracle), DC_ERROR_ARGUMENT,
                 "NaN in row 1, column 0");
    ASSERT_FAILS(dc_logdet_create(2, (double[]){1e-9, 1e-10, 2e-10, 1e-9}, &oracle),
                 DC_ERROR_ARGUMENT, "not symmetric: row 0, column 1");
    ASSERT_FAILS(dc_logdet_create(2, (double[]){1, 0, 0, -1}, &oracle), DC_ERROR_ARGUMENT,
                 "row 1 has -1");
    ASSERT_FAILS(dc_logdet_create(2, (double[]){0, 1, 1, 0}, &oracle), DC_ERROR_ARGUMENT,
                 "not positive semidefinite");
    ASSERT_FAILS(dc_logdet_create(3, (double[]){4, -3, -3, -3, 4, -3, -3, -3, 4}, &oracle),
                 DC_ERROR_ARGUMENT, "not positive semidefinite");
    ASSERT_FAILS(dc_logdet_create(3, (double[]){1, 1, 1, 1, 1, 0, 1, 0, 1}, &oracle),
                 DC_ERROR_ARGUMENT, "not positive semidefinite");
    ASSERT_FAILS(dc_logdet_create(2, NULL, &oracle), DC_ERROR_ARGUMENT, "null");
    ASSERT_FAILS(dc_design_create(1, 2, (double[]){1, NAN}, 1, &oracle), DC_ERROR_ARGUMENT,
                 "NaN in row 0, column 1");
    ASSERT_FAILS(dc_design_create(1, 1, (double[]){1}, 0, &oracle), DC_ERROR_ARGUMENT, "ridge");
    ck_assert_ptr_null(oracle);
}

/* Row 0 is correlated with the last two, which are consistent with that only if `between` is high.
   The check has the work for a few pivots, and reaches neither. */
static dc_status create_with_hub(double between, dc_oracle **out)
{
    for (int32_t cell = 0; cell < N * N; cell++) {
        matrix[cell] = cell / N == cell % N;
    }
    for (size_t row = N - 2; row < N; row++) {
        matrix[row] = matrix[row * N] = 0.9;
    }
    matrix[N * N - 2] = matrix[N * N - N - 1] = between;
    ck_assert(tune("logdet_check_work=1000"));
    dc_status status = dc_logdet_create(N, matrix, out);
    restore_tuning();
    return status;
}

START_TEST(a_matrix_too_large_to_check_is_probed_and_gets_a_note)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(create_with_hub(0, &oracle), DC_ERROR_ARGUMENT, "semidefinite: row 34");
    ASSERT_OK(create_with_hub(0.81, &oracle));
    ck_assert_ptr_nonnull(strstr(dc_oracle_note(oracle, 0), "too large to be checked"));
    dc_oracle_free(oracle);
    ASSERT_OK(dc_logdet_create(N, matrix, &oracle));
    ck_assert_ptr_null(dc_oracle_note(oracle, 0));
    dc_oracle_free(oracle);

    fill_low_rank(0, 1);
    ASSERT_OK(dc_logdet_create(N, matrix, &oracle));
    ck_assert_ptr_null(dc_oracle_note(oracle, 0));
    dc_oracle_free(oracle);
    ck_assert(tune("logdet_check_work=1000"));
    ASSERT_OK(dc_logdet_create(N, matrix, &oracle));
    restore_tuning();
    ck_assert_ptr_nonnull(dc_oracle_note(oracle, 0));
    dc_oracle_free(oracle);
}

/* Of points on a line, the ends make the best design for a straight fit. */
START_TEST(a_large_design_needs_no_square_matrix)
{
    enum {
        POINTS = 20001
    };
    static double features[2 * POINTS];
    for (size_t point = 0; point < POINTS; point++) {
        features[2 * point] = 1;
        features[2 * point + 1] = 2.0 * (double)point / (POINTS - 1) - 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_design_create(POINTS, 2, features, 1e-12, &oracle));
    dc_solver *solver = solver_of(oracle, 2);
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 20));
    ck_assert_double_eq_tol(optimum_of(solver), log(4), 1e-10);
}

START_TEST(pauses_and_vector_units_do_not_change_the_search)
{
    skip_missing_vector_units();
    fill_low_rank(0.1, 1);
    dc_solver *straight = matrix_solver(12);
    dc_solver *paused = matrix_solver(12);
    ASSERT_OK(dc_solver_set_number(straight, "node_limit", 100));
    ASSERT_OK(dc_solver_set_text(paused, "vector_unit", "portable"));
    ASSERT_OK(dc_solver_run(straight));
    double nodes = statistic_of(straight, "nodes");
    do {
        double limit = statistic_of(paused, "seconds") + 1e-3;
        ASSERT_OK(dc_solver_set_number(paused, "time_limit", limit));
        ASSERT_OK(dc_solver_step(paused, (int64_t)(nodes - statistic_of(paused, "nodes"))));
    } while (dc_solver_state(paused) != DC_OPTIMAL && statistic_of(paused, "nodes") < nodes);
    ck_assert_double_eq(statistic_of(paused, "nodes"), nodes);
    ck_assert_double_eq(dc_solver_bound(paused), dc_solver_bound(straight));
    dc_solver_free(straight);
    dc_solver_free(paused);
}

TEST_SUITE("logdet inputs", a_rank_below_the_size_is_infeasible_at_any_scale,
           a_tiny_determinant_is_not_singularity, forced_and_forbidden_elements_can_cost_the_rank,
           a_low_rank_in_single_precision_is_accepted, independent_equals_need_no_search,
           a_bad_matrix_is_refused_with_its_place,
           a_matrix_too_large_to_check_is_probed_and_gets_a_note,
           a_large_design_needs_no_square_matrix, pauses_and_vector_units_do_not_change_the_search)
