/* The concave family's inputs, its kernels, and runs too large to enumerate. */
#include "instances.h"
#include "problems/concave/kernels.h"

static instance data;

static dc_solver *solved(dc_oracle *oracle, const char *method, const char *unit, int32_t size)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_text(solver, "vector_unit", unit));
    ASSERT_OK(dc_solver_set_size(solver, size, size));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

static double best_completion(uint64_t set, int32_t from, int32_t missing)
{
    double best = missing == 0 ? plain_value(&data, set) : -INFINITY;
    for (int32_t next = from; missing > 0 && next < data.n; next++) {
        best = fmax(best, best_completion(set | (uint64_t)1 << next, next + 1, missing - 1));
    }
    return best;
}

START_TEST(deeper_searches_are_right_and_the_same_on_every_unit)
{
    skip_missing_vector_units();
    random_source random = {4};
    for (int32_t seed = 0; seed < CASES(40); seed++) {
        draw_instance(&data, &random, 20);
        double optimum = best_completion(0, 0, 5);
        dc_oracle *oracle = oracle_of(&data);
        const char *method = seed % 2 == 0 ? "tangent" : "auto";
        dc_solver *plain = solved(oracle, method, "portable", 5);
        ck_assert(fabs(dc_solver_value(plain) - optimum) <= 1e-9 * optimum);
        for (int unit = 0; unit < 2; unit++) {
            dc_solver *wide = solved(oracle, method, unit == 0 ? "avx2" : "avx512", 5);
            ck_assert(dc_solver_value(wide) == dc_solver_value(plain));
            ck_assert(statistic_of(wide, "nodes") == statistic_of(plain, "nodes"));
            dc_solver_free(wide);
        }
        dc_solver_free(plain);
        dc_oracle_free(oracle);
    }
}

START_TEST(switching_between_tangents_and_gains_loses_no_optimum)
{
    random_source random = {7};
    for (int32_t seed = 0; seed < CASES(100); seed++) {
        draw_instance(&data, &random, 32);
        dc_oracle *oracle = oracle_of(&data);
        dc_solver *mixed = solved(oracle, "auto", "avx2", 7);
        dc_solver *pure = solved(oracle, "tangent", "avx2", 7);
        ck_assert(fabs(dc_solver_value(mixed) - dc_solver_value(pure)) <=
                  1e-9 * dc_solver_value(pure));
        dc_solver_free(mixed);
        dc_solver_free(pure);
        dc_oracle_free(oracle);
    }
}

START_TEST(the_gain_kernel_matches_a_plain_loop_at_any_scale)
{
    skip_missing_vector_units();
    random_source random = {5};
    double figures[4][MOST_ROWS];
    double by_row[MOST_ROWS];
    for (int round = 0; round < CASES(2000); round++) {
        row_levels rows = {(concave_shape)(round % 4), MOST_ROWS, figures[0], figures[1],
                           figures[2]};
        for (int i = 0; i < 4 * MOST_ROWS; i++) {
            double size = ldexp(random_fraction(&random), random_below(&random, 80) - 40);
            figures[i % 4][i / 4] = i % 7 == 0 ? 0 : size;
        }
        double total = concave_kernels_portable.gain(&rows, figures[3], by_row);
        double expected = 0;
        for (int32_t row = 0; row < MOST_ROWS; row++) {
            double plain = row_gain(&rows, row, rows.levels[row], figures[3][row]);
            ck_assert(fabs(by_row[row] - plain) <= rounding_error(4, plain));
            expected += plain;
        }
        ck_assert(fabs(total - expected) <= rounding_error(MOST_ROWS, expected));
        for (vector_unit wanted = VECTOR_AVX2; wanted <= VECTOR_AVX512; wanted++) {
            vector_unit unit = vector_unit_available(wanted);
            ck_assert(CHOOSE_KERNELS(concave_kernels, unit)->gain(&rows, figures[3], NULL) ==
                      total);
        }
    }
}

START_TEST(triplets_in_any_order_give_the_same_function)
{
    static trial task;
    static int32_t rows[MOST_ROWS * MOST_COLUMNS];
    static int32_t columns[MOST_ROWS * MOST_COLUMNS];
    static double values[MOST_ROWS * MOST_COLUMNS];
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        random_instance(&data, &task, seed);
        int32_t count = 0;
        for (int32_t i = data.row_count * data.n - 1; i >= 0; i--) {
            rows[count] = i / data.n;
            columns[count] = i % data.n;
            values[count] = data.values[i];
            count += data.values[i] != 0;
        }
        dc_oracle *oracle = NULL;
        ASSERT_OK(create_from(&data, count, rows, columns, values, &oracle));
        judge_oracle(&task, oracle);
        dc_oracle_free(oracle);
    }
}

START_TEST(identical_or_useless_candidates_give_k_distinct_elements)
{
    for (int kind = 0; kind < 8; kind++) {
        data = (instance){.shape = (concave_shape)(kind % 4),
                          .row_count = 1,
                          .n = 12,
                          .weights = {1},
                          .caps = {2}};
        for (int32_t column = 0; column < data.n; column++) {
            data.values[column] = kind < 4 ? 0 : 0.5;
        }
        dc_oracle *oracle = oracle_of(&data);
        dc_solver *solver = solved(oracle, "auto", "portable", 5);
        ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
        ck_assert_int_eq(__builtin_popcount(solution_of(solver)), 5);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(bad_data_is_refused_by_place)
{
    dc_oracle *oracle = NULL;
    const double good[] = {0, 1, 0.5, 0.5};
    const double bad[] = {0, -1, NAN, 0};
    const double large[] = {0, 0, 0, 1.5};
    const double missing[] = {0, 0, NAN, 0};
    ASSERT_FAILS(dc_influence_create(2, 2, 4, NULL, NULL, large, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "from 0 to 1");
    ASSERT_FAILS(dc_influence_create(2, 2, 4, NULL, NULL, missing, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "row 1");
    ASSERT_FAILS(dc_influence_create(2, 2, 4, NULL, NULL, good, bad, &oracle), DC_ERROR_ARGUMENT,
                 "weight of row 1");
    ASSERT_FAILS(dc_feature_create(2, 2, 4, NULL, NULL, bad, NULL, "sqrt", &oracle),
                 DC_ERROR_ARGUMENT, "column 1");
    ASSERT_FAILS(dc_feature_create(2, 2, 4, NULL, NULL, good, NULL, "cube", &oracle),
                 DC_ERROR_ARGUMENT, "sqrt and log1p");
    ASSERT_FAILS(dc_saturated_create(2, 2, 4, NULL, NULL, good, NULL, bad, &oracle),
                 DC_ERROR_ARGUMENT, "cap of row 1");
    ASSERT_FAILS(dc_saturated_create(2, 2, 4, NULL, NULL, good, NULL, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "caps is null");
    ck_assert_ptr_null(oracle);
}

START_TEST(fifty_thousand_sparse_candidates_need_no_square_matrix)
{
    enum {
        N = 50000
    };
    static int32_t places[N];
    static double values[N];
    for (int32_t i = 0; i < N; i++) {
        places[i] = i;
        values[i] = (double)i / N;
    }
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_influence_create(N, N, N, places, places, values, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_number(solver, "memory_limit", 64e6));
    ASSERT_OK(dc_solver_set_size(solver, 2, 2));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq_tol(dc_solver_value(solver), 2 - 3.0 / N, 1e-12);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(a_run_carries_on_after_any_failed_allocation)
{
    random_source random = {6};
    do {
        draw_instance(&data, &random, 16);
    } while (data.shape != SHAPE_INFLUENCE || data.row_count < 30);
    double optimum = best_completion(0, 0, 4);
    dc_oracle *oracle = oracle_of(&data);
    bool failed = true;
    for (int64_t allowed = 0; failed; allowed++) {
        dc_solver *solver = NULL;
        ASSERT_OK(dc_solver_create(oracle, &solver));
        ASSERT_OK(dc_solver_set_text(solver, "method", "tangent"));
        ASSERT_OK(dc_solver_set_size(solver, 4, 4));
        fail_allocation_after(allowed);
        dc_status status = dc_solver_run(solver);
        failed = allocation_failed();
        fail_allocation_after(-1);
        ASSERT_OK(status == DC_ERROR_MEMORY ? dc_solver_run(solver) : status);
        ck_assert(fabs(dc_solver_value(solver) - optimum) <= 1e-9 * optimum);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

TEST_SUITE("concave oracles", deeper_searches_are_right_and_the_same_on_every_unit,
           switching_between_tangents_and_gains_loses_no_optimum,
           the_gain_kernel_matches_a_plain_loop_at_any_scale,
           triplets_in_any_order_give_the_same_function,
           identical_or_useless_candidates_give_k_distinct_elements, bad_data_is_refused_by_place,
           fifty_thousand_sparse_candidates_need_no_square_matrix,
           a_run_carries_on_after_any_failed_allocation)
