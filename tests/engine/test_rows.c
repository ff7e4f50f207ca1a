/* Rows that pass a decision on to each other. */
#include "support.h"

#include <dc/dc.h>

#include <math.h>

enum {
    LINKS = 2000
};

/* Each element needs the next. The links are added in a scattered order. */
static dc_solver *chain_solver(dc_oracle *oracle)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    for (int32_t i = 0; i < LINKS; i++) {
        const int32_t pair[] = {i * 7 % LINKS, i * 7 % LINKS + 1};
        ASSERT_OK(dc_solver_add_constraint(solver, pair, (const double[]){1, -1}, 2, -INFINITY, 0));
    }
    return solver;
}

START_TEST(a_chain_of_implications_is_followed_both_ways_without_a_search)
{
    static double weights[LINKS + 1];
    for (int32_t element = 0; element <= LINKS; element++) {
        weights[element] = 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_linear_create(LINKS + 1, DC_MAXIMIZE, weights, 0, &oracle));
    dc_solver *solver = chain_solver(oracle);
    ASSERT_OK(dc_solver_forbid(solver, (const int32_t[]){LINKS / 2}, 1));
    ASSERT_OK(dc_solver_force(solver, (const int32_t[]){LINKS / 2 + 1}, 1));
    ASSERT_OK(dc_solver_run(solver));
    double evaluations = 0;
    ASSERT_OK(dc_solver_statistic(solver, "evaluations", &evaluations));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), LINKS / 2.0);
    ck_assert_double_eq(evaluations, 1);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("rows", a_chain_of_implications_is_followed_both_ways_without_a_search)
