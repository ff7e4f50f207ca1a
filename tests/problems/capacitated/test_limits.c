/* What both sourcings share: the checks, the tolerance of a load, and the causes of infeasibility.
 */
#include "referee.h"

#include <math.h>
#include <string.h>

static const char *const sourcings[] = {"split", "single"};

/* Clients 0 and 1 can use only sites 0 and 1. */
static const double costs_with_gaps[] = {1, 2, INFINITY, 2, 1, INFINITY, 5, 5, 1};
static const double full_costs[] = {1, 2, 3, 2, 1, 3, 5, 5, 1};

typedef struct small_problem {
    const double *costs; /* of three clients at three sites */
    double demands[3];
    double capacities[3];
    double least_loads[3];
    const double *unserved;
} small_problem;

static dc_status create(const small_problem *given, const char *sourcing, dc_oracle **oracle)
{
    dc_oracle *costs = NULL;
    ASSERT_OK(dc_location_create(3, 3, DC_ROW_MAJOR, NULL, NULL, given->costs, NULL, NULL, &costs));
    dc_status status = dc_capacitated_create(costs, sourcing, given->demands, given->capacities,
                                             given->least_loads, given->unserved, oracle);
    dc_oracle_free(costs);
    return status;
}

static dc_solver *solve(small_problem given, const char *sourcing, int32_t at_least,
                        int32_t at_most)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(create(&given, sourcing, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    dc_oracle_free(oracle);
    ASSERT_OK(dc_solver_set_size(solver, at_least, at_most));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

static void assert_cause(dc_solver *solver, const char *cause)
{
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_msg(strstr(dc_solver_message(solver), cause) != NULL, "\"%s\" lacks \"%s\"",
                  dc_solver_message(solver), cause);
    dc_solver_free(solver);
}

START_TEST(an_infeasible_problem_names_its_cause)
{
    static const double first_may_wait[] = {9, INFINITY, INFINITY};
    for (int i = 0; i < 2; i++) {
        const char *sourcing = sourcings[i];
        small_problem given = {full_costs, {4, 4, 4.5}, {5, 4, 3}, {0}, NULL};
        assert_cause(solve(given, sourcing, 0, 3),
                     "the total demand is 12.5, and the sites that may open have a total capacity "
                     "of 12");
        given.unserved = first_may_wait;
        assert_cause(solve(given, sourcing, 0, 1),
                     "that must be served is 8.5, and 1 site has a total capacity of at most 5");
        assert_cause(solve(given, sourcing, 0, 0), "can use no site that may open");
        given = (small_problem){full_costs, {1.0 / 3, 1.0 / 3, 1.0 / 3}, {0.4, 0.4, 0}, {0}, NULL};
        assert_cause(solve(given, sourcing, 0, 2), "demand is 1, and 2 sites have a total capacity "
                                                   "of at most 0.8.");
        given = (small_problem){full_costs, {1, 1, 1}, {9, 9, 9}, {2, 2, 2}, NULL};
        assert_cause(solve(given, sourcing, 2, 3), "least loads of the sites that must open");
        given = (small_problem){costs_with_gaps, {4, 4, 1}, {5, 2, 20}, {0}, NULL};
        assert_cause(solve(given, sourcing, 0, 3),
                     "clients 0 (counting from 0), 1 (counting from 0) have a demand of 8, and the "
                     "2 sites that they can use have a capacity of 7");
    }
    small_problem large = {full_costs, {1, 6, 1}, {5, 4, 3}, {0}, NULL};
    assert_cause(solve(large, "single", 0, 3),
                 "client 1 (counting from 0) has a demand of 6, and "
                 "the largest site that it can use has a capacity of 5");
}
END_TEST

START_TEST(a_load_may_pass_its_limit_by_the_tolerance_and_no_more)
{
    const struct {
        double demands[3];
        double limit; /* the capacity and the least load */
        bool fits;
    } cases[] = {
        {{0.1, 0.2, 0}, 0.3, true},
        {{0.1, 0.2, 1e-9}, 0.3, false},
        {{1.0 / 3, 1.0 / 3, 1.0 / 3}, 1, true},
        {{1.0 / 3, 2.0 / 3, 0}, 1 - 0.9e-12, true},
        {{1.0 / 3, 2.0 / 3, 0}, 1 + 0.9e-12, true},
        {{1.0 / 3, 2.0 / 3, 0}, 1 - 1.1e-12, false},
        {{1.0 / 3, 2.0 / 3, 0}, 1 + 1.1e-12, false},
        {{1e15, 1e15, 1}, 2e15 + 1, true},
        {{1e15, 1e15, 1}, 2e15, false},
        {{1e-30, 2e-30, 0}, 3e-30, true},
        {{1e30, 2e30, 1e19}, 3e30, false},
    };
    for (size_t i = 0; i < 2 * sizeof cases / sizeof *cases; i++) {
        small_problem given = {full_costs, {0}, {cases[i / 2].limit}, {cases[i / 2].limit}, NULL};
        memcpy(given.demands, cases[i / 2].demands, sizeof given.demands);
        dc_solver *solver = solve(given, sourcings[i % 2], 0, 1);
        ck_assert_msg(dc_solver_state(solver) == (cases[i / 2].fits ? DC_OPTIMAL : DC_INFEASIBLE),
                      "case %d: %s", (int)i, dc_solver_message(solver));
        dc_solver_free(solver);
    }
}
END_TEST

START_TEST(bad_amounts_are_refused)
{
    static const double negative[] = {1, 1, -1};
    const struct {
        small_problem given;
        const char *message;
    } cases[] = {
        {{full_costs, {1, NAN, 1}, {0}, {0}, NULL}, "the demand of client 1 is NaN"},
        {{full_costs, {1, 1, INFINITY}, {0}, {0}, NULL}, "client 2 is inf"},
        {{full_costs, {1e200, 1, 1}, {0}, {0}, NULL}, "the total demand"},
        {{full_costs, {0}, {-2}, {0}, NULL}, "the capacity of site 0 is -2"},
        {{full_costs, {0}, {3, 3}, {0, 4}, NULL}, "site 1 is 4, above its capacity of 3"},
        {{full_costs, {0}, {0}, {0}, negative}, "the unserved cost of client 2 is -1"},
    };
    dc_oracle *oracle = NULL;
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ASSERT_FAILS(create(&cases[i].given, "split", &oracle), DC_ERROR_ARGUMENT,
                     cases[i].message);
        ck_assert_ptr_null(oracle);
    }
    ASSERT_FAILS(create(&cases[0].given, "shared", &oracle), DC_ERROR_ARGUMENT, "no sourcing");
}
END_TEST

TEST_SUITE("limits", an_infeasible_problem_names_its_cause,
           a_load_may_pass_its_limit_by_the_tolerance_and_no_more, bad_amounts_are_refused)
