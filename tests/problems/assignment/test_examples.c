/* Quadratic assignment on published examples and on larger squares, and its bad input. */
#include "io/reading.h"
#include "problems/assignment/qap.h"
#include "support/referee.h"

/* Gavett and Plyter (1966), from Xu's Appendix D. */
static const double gavett_flows[] = {0, 28, 25, 13, 28, 0, 15, 4, 25, 15, 0, 23, 13, 4, 23, 0};
static const double gavett_distances[] = {0, 6, 7, 2, 6, 0, 5, 6, 7, 5, 0, 1, 2, 6, 1, 0};

/* All costs of these examples are even, and bounds would be rounded up to that. Charging the first
   facility 1 everywhere hides it. */
static double published_bound(int32_t n, const double *flows, const double *distances,
                              const char *name)
{
    double linear[20 * 20] = {0};
    for (int32_t location = 0; location < n; location++) {
        linear[location] = 1;
    }
    dc_oracle *oracle = NULL;
    dc_bounder *bounder = NULL;
    dc_interval *interval = NULL;
    double bound = 0;
    ASSERT_OK(dc_assignment_create(n, flows, distances, linear, &oracle));
    ASSERT_OK(dc_bounder_create(oracle, name, &bounder));
    ASSERT_OK(dc_interval_create(n * n, &interval));
    ASSERT_OK(dc_bounder_apply(bounder, interval, &bound));
    dc_interval_free(interval);
    dc_bounder_free(bounder);
    dc_oracle_free(oracle);
    return bound - 1;
}

static dc_solver *run(dc_oracle *oracle, const char *unit, double node_limit)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "vector_unit", unit));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", node_limit));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

START_TEST(gavett4_has_the_figures_of_xus_table_5_3)
{
    ck_assert_double_eq(published_bound(4, gavett_flows, gavett_distances, "gilmore-lawler"), 792);
    ck_assert_double_eq(published_bound(4, gavett_flows, gavett_distances, "leveling"), 804);
    dc_oracle *oracle = read_text(
        "4\n\n0 28 25 13\n28 0 15 4\n25 15 0 23\n13 4 23 0\n\n0 6 7 2 6 0 5 6 7 5 0 1 2 6 1 0");
    ck_assert_str_eq(dc_oracle_label(oracle, 6), "2:3");
    dc_solver *solver = run(oracle, "auto", 1000);
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), 806);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(nugents_problems_have_the_bounds_of_xus_table_5_3)
{
    static const struct {
        const char *file;
        double gilmore_lawler;
        double leveling;
    } rows[] = {{"qaplib/nug12.dat", 493, 495},
                {"qaplib/nug15.dat", 963, 968},
                {"qaplib/nug20.dat", 2057, 2071}};
    for (size_t i = 0; i < COUNT_OF(rows) && data_path(rows[i].file) != NULL; i++) {
        dc_reader *reader = NULL;
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_reader_create(&reader));
        ASSERT_OK(dc_reader_read_file(reader, data_path(rows[i].file), &oracle));
        const qap *read = (const qap *)oracle;
        ck_assert_double_eq(
            published_bound(read->n, read->flows, read->distances, "gilmore-lawler"),
            rows[i].gilmore_lawler);
        ck_assert_double_eq(published_bound(read->n, read->flows, read->distances, "leveling"),
                            rows[i].leveling);
        dc_oracle_free(oracle);
        dc_reader_free(reader);
    }
}
END_TEST

/* Flows that are the negated distances, renamed: by Cauchy and Schwarz, undoing that is optimal. */
static dc_oracle *planted(int32_t n, double *optimum)
{
    static double flows[36 * 36];
    static double distances[36 * 36];
    random_source random = {(uint64_t)n};
    *optimum = 0;
    for (int32_t cell = 0; cell < n * n; cell++) {
        distances[cell] = random_below(&random, 20);
        flows[(cell / n + 3) % n * n + (cell % n + 3) % n] = -distances[cell];
        *optimum -= distances[cell] * distances[cell];
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_assignment_create(n, flows, distances, NULL, &oracle));
    return oracle;
}

START_TEST(planted_optima_are_proved_on_each_side_of_each_width)
{
    static const int32_t sizes[] = {9, 16, 17, 32, 33};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        double optimum = 0;
        dc_oracle *oracle = planted(sizes[i], &optimum);
        dc_solver *solver = run(oracle, "auto", 1000);
        ck_assert_double_eq(dc_solver_value(solver), optimum);
        ck_assert_double_eq(dc_solver_bound(solver), optimum);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(every_vector_unit_takes_the_same_path)
{
    skip_missing_vector_units();
    double entries[2][18 * 18];
    random_source random = {5};
    for (int32_t i = 0; i < 2 * 18 * 18; i++) {
        entries[i % 2][i / 2] = random_below(&random, 1000);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_assignment_create(18, entries[0], entries[1], NULL, &oracle));
    dc_solver *plain = run(oracle, "portable", 20);
    for (int32_t i = 0; i < 2; i++) {
        dc_solver *wide = run(oracle, i == 0 ? "avx2" : "avx512", 20);
        ck_assert_double_eq(dc_solver_bound(wide), dc_solver_bound(plain));
        ck_assert_double_eq(statistic_of(wide, "fixed"), statistic_of(plain, "fixed"));
        dc_solver_free(wide);
    }
    dc_solver_free(plain);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(bad_input_is_named)
{
    static const bad_text texts[] = {
        {"2\n0 1\n1 0\n0 2\nx 0\n",
         "line 5: expected a finite number for row 2, column 1 of the second"},
        {"2000000\n0 1\n", "the number of facilities (0 to 256)"},
        {"1\n1\n1\n7\n", "line 4"},
    };
    assert_all_refused("qaplib", texts, COUNT_OF(texts));
    dc_oracle *oracle = NULL;
    const double bad[] = {0, 1, NAN, 0};
    ASSERT_FAILS(dc_assignment_create(2, gavett_flows, bad, NULL, &oracle), DC_ERROR_ARGUMENT,
                 "row 1, column 0");
    ASSERT_FAILS(dc_assignment_create(0, bad, bad, NULL, &oracle), DC_ERROR_ARGUMENT, "1 to 256");
    ASSERT_FAILS(dc_assignment_create_general(65, bad, &oracle), DC_ERROR_ARGUMENT, "1 to 64");
}
END_TEST

TEST_SUITE("assignment examples", gavett4_has_the_figures_of_xus_table_5_3,
           nugents_problems_have_the_bounds_of_xus_table_5_3,
           planted_optima_are_proved_on_each_side_of_each_width,
           every_vector_unit_takes_the_same_path, bad_input_is_named)
