/* Taking in a host's dense matrix. */
#include "costs/dense_kernels.h"
#include "referee.h"

#include <dc/selection.h>

#include <math.h>

enum {
    CLIENTS = 32,
    SITES = 3,
    PAIRS = CLIENTS * SITES
};

static double values[PAIRS];
static double weights[CLIENTS];

START_TEST(every_build_of_the_kernel_copies_like_a_plain_loop)
{
    skip_missing_vector_units();
    random_source random = {1};
    for (int32_t seed = 0; seed < 48; seed++) {
        double sign = seed % 2 == 0 ? 1 : -1;
        bool by_site = seed / 2 % 2 == 0;
        for (int32_t pair = 0; pair < PAIRS; pair++) {
            values[pair] = pair % 7 == 0 ? sign * INFINITY : random_fraction(&random);
            weights[pair % CLIENTS] = random_below(&random, 3);
        }
        values[seed / 7 * 7 + 1] = seed % 5 == 0 ? -1 : 0;
        location_matrix matrix = {
            CLIENTS, SITES, values, by_site ? 1 : SITES, by_site ? CLIENTS : 1, NULL, weights};
        _Alignas(64) double rows[SITES][CLIENTS];
        matrix_band band = {&matrix, sign, 0, CLIENTS, (double *)rows, CLIENTS, seed / 4 % 2 == 0};
        vector_unit unit = vector_unit_available((vector_unit)(VECTOR_PORTABLE + seed % 3));
        bool any_negative = false;
        ck_assert(CHOOSE_KERNELS(matrix_kernels, unit)->copy(&band, &any_negative));
        ck_assert(any_negative == (seed % 5 == 0));
        for (int32_t pair = 0; pair < PAIRS; pair++) {
            int32_t client = by_site ? pair % CLIENTS : pair / SITES;
            int32_t site = by_site ? pair / CLIENTS : pair % SITES;
            double cost = isinf(values[pair]) ? INFINITY : sign * values[pair] * weights[client];
            ck_assert(rows[site][client] == cost);
        }
    }
}

START_TEST(a_bad_value_inside_a_band_is_named)
{
    const double bad[] = {NAN, INFINITY, 1e300};
    for (int32_t i = 0; i < 3; i++) {
        memset(values, 0, sizeof values);
        memset(weights, 0, sizeof weights);
        values[21 * SITES + 2] = bad[i];
        weights[21] = i == 2 ? 1e300 : 0;
        dc_oracle *oracle = NULL;
        ASSERT_FAILS(
            dc_facility_create(CLIENTS, SITES, DC_ROW_MAJOR, NULL, NULL, values, weights, &oracle),
            DC_ERROR_ARGUMENT, "row 21 (the client), column 2");
    }
}

START_TEST(a_subnormal_cost_is_not_taken_for_no_solution)
{
    const double costs[] = {5e-324, 5e-324, 5e-324};
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_location_create(1, 3, DC_ROW_MAJOR, NULL, NULL, costs, NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert(dc_solver_value(solver) == costs[0]);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("location copy", every_build_of_the_kernel_copies_like_a_plain_loop,
           a_bad_value_inside_a_band_is_named, a_subnormal_cost_is_not_taken_for_no_solution)
