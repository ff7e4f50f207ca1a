/* The location oracle's input, answers and determinism, on problems too large to enumerate. */
#include "referee.h"

#include <math.h>

enum {
    POINTS = 150
};

static double costs[POINTS * POINTS];
static double fixed[POINTS];

/* Points in the unit square, or unrelated costs, which are far harder. */
static dc_oracle *random_problem(uint64_t seed, int32_t size, bool planar, double fixed_cost,
                                 double scale)
{
    random_source random = {seed};
    double place[POINTS][2] = {{0}};
    for (int32_t point = 0; point < size; point++) {
        place[point][0] = random_fraction(&random);
        place[point][1] = random_fraction(&random);
        fixed[point] = scale * fixed_cost;
    }
    for (int32_t pair = 0; pair < size * size; pair++) {
        const double *from = place[pair / size];
        const double *to = place[pair % size];
        costs[pair] =
            scale * (planar ? hypot(from[0] - to[0], from[1] - to[1]) : random_fraction(&random));
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_location_create(size, size, DC_ROW_MAJOR, NULL, NULL, costs, fixed, NULL, &oracle));
    return oracle;
}

typedef struct outcome {
    double value;
    double nodes;
    int32_t count;
    int32_t sites[POINTS];
} outcome;

static int32_t interrupt_solver(void *user, int32_t kind, const char *rule, int32_t element,
                                int32_t side, double amount)
{
    (void)kind, (void)rule, (void)element, (void)side, (void)amount;
    dc_solver_interrupt(user);
    return 0;
}

static outcome solve(dc_oracle *oracle, int32_t size, const char *unit, bool interrupted)
{
    dc_solver *solver = NULL;
    outcome result = {0};
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "vector_unit", unit));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 20000));
    ASSERT_OK(dc_solver_set_size(solver, size, size > 0 ? size : POINTS));
    ASSERT_OK(dc_solver_on_event(solver, interrupted ? interrupt_solver : NULL, solver));
    do {
        ASSERT_OK(dc_solver_run(solver));
    } while (dc_solver_state(solver) == DC_INTERRUPTED);
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    result.value = dc_solver_value(solver);
    result.nodes = statistic_of(solver, "nodes");
    ASSERT_OK(dc_solver_solution(solver, result.sites, POINTS, &result.count));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return result;
}

static void expect_same_sites(const outcome *left, const outcome *right)
{
    ck_assert_int_eq(left->count, right->count);
    ck_assert_mem_eq(left->sites, right->sites, sizeof left->sites);
}

START_TEST(neither_vector_unit_nor_interrupts_change_the_search)
{
    skip_missing_vector_units();
    const char *const units[] = {"portable", "avx2", "avx512"};
    for (int32_t size = 0; size <= 6; size += 6) {
        outcome plain = solve(random_problem(4, 50, false, 1, 1), size, "auto", false);
        ck_assert_double_gt(plain.nodes, 1);
        for (int i = 0; i < 3; i++) {
            outcome other = solve(random_problem(4, 50, false, 1, 1), size, units[i], i == 1);
            ck_assert(other.value == plain.value && other.nodes == plain.nodes);
            expect_same_sites(&plain, &other);
        }
    }
}

START_TEST(the_scale_of_the_costs_does_not_change_the_sites)
{
    outcome plain = solve(random_problem(7, 40, false, 1, 1), 0, "auto", false);
    outcome tiny = solve(random_problem(7, 40, false, 1, 1e-9), 0, "auto", false);
    outcome huge = solve(random_problem(7, 40, false, 1, 1e12), 0, "auto", false);
    expect_same_sites(&plain, &tiny);
    expect_same_sites(&plain, &huge);
}

/* In a cluster of two points either is the median, so there are countless optima. */
START_TEST(ties_among_real_costs_do_not_multiply_the_nodes)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        ck_assert_double_lt(
            solve(random_problem(seed, POINTS, true, 0, 1), 70, "auto", false).nodes, 500);
        ck_assert_double_lt(
            solve(random_problem(seed, POINTS, true, 0.06, 1), 0, "auto", false).nodes, 500);
    }
}

static dc_oracle *oracle_of_costs(int32_t size, double fixed_cost)
{
    dc_oracle *oracle = NULL;
    for (int32_t site = 0; site < size; site++) {
        fixed[site] = fixed_cost;
    }
    ASSERT_OK(
        dc_location_create(size, size, DC_ROW_MAJOR, NULL, NULL, costs, fixed, NULL, &oracle));
    return oracle;
}

START_TEST(sites_listed_five_times_do_not_multiply_the_nodes)
{
    for (uint64_t seed = 0; seed < 8; seed++) {
        dc_oracle_free(random_problem(seed, 100, true, 0, 1));
        for (int32_t pair = 0; pair < 100 * 100; pair++) {
            costs[pair] = costs[pair / 100 * 100 + pair % 20];
        }
        ck_assert_double_lt(solve(oracle_of_costs(100, 0.5), 0, "auto", false).nodes, 500);
        ck_assert_double_lt(solve(oracle_of_costs(100, 0), 8, "auto", false).nodes, 500);
    }
}

START_TEST(equal_or_decimal_costs_round_the_bound_as_whole_ones_do)
{
    dc_oracle_free(random_problem(1, 100, true, 0, 1));
    for (int32_t pair = 0; pair < 100 * 100; pair++) {
        costs[pair] = costs[pair] < 0.2 ? 0 : INFINITY;
    }
    outcome whole = solve(oracle_of_costs(100, 1), 0, "auto", false);
    const double fixed_costs[] = {0.1, 99.99, sqrt(2)};
    for (int i = 0; i < 3; i++) {
        outcome other = solve(oracle_of_costs(100, fixed_costs[i]), 0, "auto", false);
        ck_assert(other.count == whole.count && other.nodes < 500);
    }
    /* Every set breaks even. */
    for (int32_t pair = 0; pair < 60 * 60; pair++) {
        costs[pair] = pair % 61 == 0 ? -0.1 : 0;
    }
    ck_assert_double_lt(solve(oracle_of_costs(60, 0.1), 0, "auto", false).nodes, 500);
}

START_TEST(a_budget_is_priced_into_the_bound)
{
    dc_oracle *oracle = random_problem(3, POINTS, true, 0, 1);
    dc_solver *solver = NULL;
    double prices[POINTS];
    for (int32_t site = 0; site < POINTS; site++) {
        prices[site] = 5 + site % 7;
    }
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_add_budget(solver, prices, 61));
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 3000));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(clients_go_to_their_cheapest_open_site)
{
    const double table[] = {4, 1, 4, 9, 9, 2, INFINITY, 0, INFINITY, 5, 1, 3};
    const double weights[] = {1, 10, 1, 0};
    dc_oracle *oracle = NULL;
    int32_t site_of[4];
    double cost_of[4];
    ASSERT_OK(dc_location_create(4, 3, DC_ROW_MAJOR, NULL, NULL, table, NULL, weights, &oracle));
    ASSERT_OK(dc_location_assign(oracle, (int32_t[]){2, 0}, 2, site_of, cost_of));
    ck_assert(site_of[0] == 0 && site_of[1] == 2 && site_of[2] == -1);
    ck_assert(cost_of[0] == 4 && cost_of[1] == 20 && cost_of[2] == INFINITY && cost_of[3] == 0);
    dc_oracle_free(oracle);
}

START_TEST(a_client_without_a_usable_site_is_named)
{
    const double table[] = {1, 2, INFINITY, INFINITY, 3, 4};
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_location_create(3, 2, DC_ROW_MAJOR, NULL, NULL, table, NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), "client 1"));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(bad_numbers_are_named_with_their_place)
{
    dc_oracle *oracle = NULL;
    const double good[] = {1, 2, 3, 4, 5, 6};
    const double bad[] = {1, 2, 3, 4, 5, NAN};
    ASSERT_FAILS(dc_location_create(2, 3, DC_ROW_MAJOR, NULL, NULL, bad, NULL, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "row 1 (the client), column 2 (the site) is NaN");
    ASSERT_FAILS(dc_location_create(2, 3, DC_ROW_MAJOR, NULL, NULL, good, bad + 3, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "fixed cost of site 2");
    ASSERT_FAILS(
        dc_location_create(2, 3, DC_ROW_MAJOR, NULL, NULL, good, NULL, (double[]){1, -1}, &oracle),
        DC_ERROR_ARGUMENT, "weight of client 1");
    ASSERT_FAILS(dc_location_create(1, 2, DC_ROW_MAJOR, NULL, NULL, (double[]){1, 1e300}, NULL,
                                    NULL, &oracle),
                 DC_ERROR_ARGUMENT, "infinite cost");
    ASSERT_FAILS(dc_location_create(2, 3, DC_ROW_MAJOR, NULL, NULL, NULL, NULL, NULL, &oracle),
                 DC_ERROR_ARGUMENT, "null");
    ck_assert_ptr_null(oracle);
}

START_TEST(each_allocation_may_fail_and_the_search_goes_on)
{
    double optimum = solve(random_problem(4, 50, false, 1, 1), 0, "auto", false).value;
    dc_oracle *oracle = random_problem(4, 50, false, 1, 1);
    for (int64_t count = 0, failed = 1; failed; count++) {
        dc_solver *solver = NULL;
        fail_allocation_after(count);
        if (dc_solver_create(oracle, &solver) == DC_OK && dc_solver_run(solver) != DC_OK) {
            ck_assert_ptr_nonnull(strstr(dc_last_error(), "out of memory"));
            ASSERT_OK(dc_solver_run(solver));
        }
        failed = allocation_failed();
        fail_allocation_after(-1);
        ck_assert(solver == NULL || dc_solver_value(solver) == optimum);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

TEST_SUITE("location oracle", neither_vector_unit_nor_interrupts_change_the_search,
           the_scale_of_the_costs_does_not_change_the_sites,
           ties_among_real_costs_do_not_multiply_the_nodes,
           sites_listed_five_times_do_not_multiply_the_nodes,
           equal_or_decimal_costs_round_the_bound_as_whole_ones_do,
           a_budget_is_priced_into_the_bound, clients_go_to_their_cheapest_open_site,
           a_client_without_a_usable_site_is_named, bad_numbers_are_named_with_their_place,
           each_allocation_may_fail_and_the_search_goes_on)
