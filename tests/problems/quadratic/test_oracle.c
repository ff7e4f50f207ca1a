/* The quadratic family's inputs, and runs too large to enumerate. */
#include "functions_of_pairs.h"

static instance data;

static dc_solver *solver_with(dc_oracle *oracle, const char *method, const char *unit)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_text(solver, "vector_unit", unit));
    return solver;
}

static dc_oracle *dense_instance(random_source *random, int32_t n, scale size, double density)
{
    data.form = FORM_QUBO;
    data.sense = DC_MAXIMIZE;
    data.n = n;
    draw_instance(&data, random, size, density, 0);
    return oracle_of(&data);
}

START_TEST(wide_covers_agree_with_the_1999_algorithm_and_on_every_unit)
{
    skip_missing_vector_units();
    static const char *const units[] = {"portable", "avx2", "avx512"};
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(12); seed++) {
        int32_t n = seed < 6 ? 70 : 20 * seed + 60;
        dc_oracle *oracle = dense_instance(&random, n, (scale)(seed % 6), seed < 6 ? 0.5 : 1);
        dc_solver *paper = solver_with(oracle, "dc1999", "portable");
        ASSERT_OK(seed < 8 ? dc_solver_run(paper) : DC_OK);
        dc_solver *covers[3];
        for (int unit = 0; unit < 3; unit++) {
            covers[unit] = solver_with(oracle, "conflict-cover", units[unit]);
            ASSERT_OK(dc_solver_run(covers[unit]));
            ck_assert_int_eq(dc_solver_state(covers[unit]), DC_OPTIMAL);
            ck_assert(dc_solver_value(covers[unit]) == dc_solver_value(covers[0]));
            ck_assert(statistic_of(covers[unit], "nodes") == statistic_of(covers[0], "nodes"));
        }
        double value = dc_solver_value(covers[0]);
        ck_assert(seed >= 8 || fabs(value - dc_solver_value(paper)) <= 1e-9 * value);

        /* Without tabu search, the cover has to find the optimum itself. */
        dc_bounder *bounder = NULL;
        dc_interval *all = NULL;
        double bound = NAN;
        ASSERT_OK(dc_bounder_create(oracle, "conflict-cover", &bounder));
        ASSERT_OK(dc_interval_create(n, &all));
        ASSERT_OK(dc_bounder_apply(bounder, all, &bound));
        ck_assert(bound >= value * (1 - 1e-9));
        dc_interval_free(all);
        dc_bounder_free(bounder);
        for (int unit = 0; unit < 3; unit++) {
            dc_solver_free(covers[unit]);
        }
        dc_solver_free(paper);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_run_is_the_same_however_often_it_is_paused)
{
    random_source random = {3};
    dc_oracle *oracle = dense_instance(&random, 130, SCALE_REAL, 0.3);
    dc_solver *whole = solver_with(oracle, "conflict-cover", "avx2");
    dc_solver *paused = solver_with(oracle, "conflict-cover", "avx2");
    ASSERT_OK(dc_solver_run(whole));
    for (int32_t pauses = 1; dc_solver_state(paused) != DC_OPTIMAL; pauses++) {
        ASSERT_OK(dc_solver_set_number(paused, "time_limit", 1e-3 * pauses));
        ASSERT_OK(dc_solver_run(paused));
        ck_assert(dc_solver_bound(paused) >= dc_solver_value(whole) * (1 - 1e-9));
    }
    ck_assert(dc_solver_value(paused) == dc_solver_value(whole));
    ck_assert(statistic_of(paused, "nodes") == statistic_of(whole, "nodes"));
    dc_solver_free(paused);
    dc_solver_free(whole);
    dc_oracle_free(oracle);
}

START_TEST(annealing_cuts_nearly_all_of_a_wide_bipartite_torus)
{
    enum {
        SIDE = 40,
        VERTICES = SIDE * SIDE,
        EDGES = 2 * VERTICES
    };
    static int32_t tails[EDGES];
    static int32_t heads[EDGES];
    for (int32_t vertex = 0; vertex < VERTICES; vertex++) {
        tails[vertex] = tails[VERTICES + vertex] = vertex;
        heads[vertex] = (vertex + SIDE) % VERTICES;
        heads[VERTICES + vertex] = vertex - vertex % SIDE + (vertex + 1) % SIDE;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_max_cut_create(VERTICES, EDGES, tails, heads, NULL, &oracle));
    for (int32_t slack = 0; slack <= VERTICES / 2; slack += VERTICES / 2) {
        dc_solver *solver = solver_with(oracle, "tabu", "portable");
        ASSERT_OK(dc_solver_set_size(solver, VERTICES / 2 - slack, VERTICES / 2 + slack));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_ge(dc_solver_value(solver), 0.93 * EDGES);
        ck_assert_double_eq(dc_solver_bound(solver), EDGES);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

START_TEST(a_missing_relevance_is_the_sum_of_the_column)
{
    const double similarities[] = {4, 1, 0, 2, 6, 3, 0, 5, 8};
    const int32_t set[] = {0, 1};
    dc_oracle *oracle = NULL;
    double value = NAN;
    ASSERT_OK(dc_graph_cut_create(3, 3, 9, NULL, NULL, similarities, NULL, 0.5, &oracle));
    ASSERT_OK(dc_oracle_value(oracle, set, 2, &value));
    ck_assert_double_eq(value, (4 + 2) + (1 + 6 + 5) - 0.5 * (4 + 1 + 2 + 6));
    dc_oracle_free(oracle);
}

START_TEST(mixed_signs_refuse_the_methods_that_need_diminishing_returns)
{
    const double together[] = {0, 1, 0, 0};
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_quadratic_create(2, 2, 4, NULL, NULL, together, NULL, DC_MAXIMIZE, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_FAILS(dc_solver_set_text(solver, "method", "dc1999"), DC_ERROR_ARGUMENT,
                 "lacks diminishing returns");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(bad_data_is_refused_by_place)
{
    const double fine[] = {1, 2, 3, 4};
    const double spoilt[] = {1, NAN, 3, 4};
    const int32_t ends[] = {0, 2};
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_quadratic_create(1, 4, 4, NULL, NULL, fine, NULL, DC_MAXIMIZE, &oracle),
                 DC_ERROR_ARGUMENT, "must be square");
    ASSERT_FAILS(dc_quadratic_create(2, 2, 4, NULL, NULL, spoilt, NULL, DC_MAXIMIZE, &oracle),
                 DC_ERROR_ARGUMENT, "row 0, column 1 is NaN");
    ASSERT_FAILS(dc_quadratic_create(2, 2, 4, NULL, NULL, fine, spoilt, DC_MAXIMIZE, &oracle),
                 DC_ERROR_ARGUMENT, "linear term of element 1 is NaN");
    ASSERT_FAILS(dc_graph_cut_create(2, 2, 4, NULL, NULL, fine, NULL, -1, &oracle),
                 DC_ERROR_ARGUMENT, "the redundancy is -1");
    ASSERT_FAILS(dc_max_cut_create(2, 2, ends, ends, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "edge 1 joins 2 and 2");
    ASSERT_FAILS(dc_max_cut_create(3, 2, ends, ends, spoilt, &oracle), DC_ERROR_ARGUMENT,
                 "weight of edge 1 is NaN");
    ASSERT_FAILS(dc_max_cut_create(3, 2, NULL, ends, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "tails is null");
    ck_assert_ptr_null(oracle);
}

START_TEST(a_run_carries_on_after_any_allocation_fails)
{
    random_source random = {2};
    dc_oracle *oracle = dense_instance(&random, 30, SCALE_BYTES, 0.3);
    dc_solver *whole = solver_with(oracle, "conflict-cover", "portable");
    ASSERT_OK(dc_solver_run(whole));
    for (int64_t count = 0, failed = 1; failed; count++) {
        dc_solver *solver = solver_with(oracle, "conflict-cover", "portable");
        fail_allocation_after(count);
        dc_status status = dc_solver_run(solver);
        failed = allocation_failed();
        fail_allocation_after(-1);
        ck_assert_int_eq(status, failed ? DC_ERROR_MEMORY : DC_OK);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert(dc_solver_value(solver) == dc_solver_value(whole));
        dc_solver_free(solver);
    }
    dc_solver_free(whole);
    dc_oracle_free(oracle);
}

TEST_SUITE("quadratic oracle", wide_covers_agree_with_the_1999_algorithm_and_on_every_unit,
           a_run_is_the_same_however_often_it_is_paused,
           annealing_cuts_nearly_all_of_a_wide_bipartite_torus,
           a_missing_relevance_is_the_sum_of_the_column,
           mixed_signs_refuse_the_methods_that_need_diminishing_returns,
           bad_data_is_refused_by_place, a_run_carries_on_after_any_allocation_fails)
