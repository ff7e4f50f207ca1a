/* The papers' worked examples. They count sites from 1, and the masks here from bit 0. */
#include "instances.h"
#include "problems/location/lagrangean/relaxation.h"

static instance data;

/* Takes a table as the papers print it: a row a site, its fixed cost first. */
static dc_oracle *from_table(int32_t sites, int32_t clients, const double *table)
{
    data.sites = sites;
    data.clients = clients;
    for (int32_t site = 0; site < sites; site++) {
        data.fixed[site] = *table++;
        for (int32_t client = 0; client < clients; client++) {
            data.costs[client * sites + site] = *table++;
            data.weights[client] = 1;
        }
    }
    return oracle_of(&data);
}

static dc_solver *solved(dc_oracle *oracle, const char *preset, double accuracy, int32_t at_most)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", preset));
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    ASSERT_OK(dc_solver_set_size(solver, 0, at_most));
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

static void expect_optimum(dc_oracle *oracle, double value, uint32_t sites)
{
    const char *const methods[] = {"auto", "dc1999"};
    for (int i = 0; i < 2; i++) {
        dc_solver *solver = solved(oracle, methods[i], 0, data.sites);
        ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
        ck_assert_double_eq(dc_solver_value(solver), value);
        ck_assert_uint_eq(solution_of(solver), sites);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

START_TEST(table_1_of_the_1999_paper_costs_47)
{
    const double table[4][6] = {
        {7, 7, 15, 10, 7, 10}, {3, 10, 17, 4, 11, 22}, {3, 16, 7, 6, 18, 14}, {6, 11, 7, 6, 12, 8}};
    dc_oracle *oracle = from_table(4, 5, (const double *)table);
    double value = 0;
    ASSERT_OK(dc_oracle_value(oracle, (int32_t[]){0, 3}, 2, &value));
    ck_assert_double_eq(value, 48);
    dc_solver *solver = solved(oracle, "dc1999", 2, 4);
    ck_assert(dc_solver_bound(solver) <= 47 && dc_solver_gap(solver) <= 2);
    ck_assert_double_gt(statistic_of(solver, "corrected"), 0);
    dc_solver_free(solver);
    expect_optimum(oracle, 47, 0x5);
}

START_TEST(instance_11_of_the_chapter_costs_48)
{
    const double table[4][5] = {
        {9, 7, 12, 22, 13}, {4, 8, 9, 18, 17}, {3, 16, 17, 10, 27}, {6, 9, 13, 10, 11}};
    expect_optimum(from_table(4, 4, (const double *)table), 48, 0xa);
}

START_TEST(table_1_of_bilde_and_krarup_costs_28)
{
    const double table[5][5] = {
        {6, 2, 10, 9, 8}, {6, 8, 7, 9, 2}, {7, 9, 7, 6, 2}, {3, 7, 10, 7, 5}, {5, 1, 9, 15, 4}};
    expect_optimum(from_table(5, 4, (const double *)table), 28, 0x14);
}

/* Cornuejols, Fisher and Nemhauser maximise, so every figure is negated. */
START_TEST(the_greedy_multipliers_bound_35_by_36)
{
    const double table[4][5] = {
        {0, 0, -7, -7, -10}, {0, -11, 0, -3, -9}, {0, -6, -8, 0, -4}, {0, -9, -2, -3, 0}};
    const double greedy_multipliers[] = {-11, -7, -7, -10};
    dc_oracle *oracle = from_table(4, 4, (const double *)table);
    dc_solver *solver = solved(oracle, "auto", 0, 2);
    ck_assert_double_eq(dc_solver_value(solver), -35);
    dc_solver_free(solver);

    search_node *node = NULL;
    relaxation *relaxed = NULL;
    ASSERT_OK(node_create(oracle, NULL, &node));
    ASSERT_OK(node_workspace(node, &relaxation_type, &relaxed));
    node->interval->now.at_most = 2;
    ASSERT_OK(relaxation_load(relaxed, node, true));
    for (int32_t client = 0; client < 4; client++) {
        relaxed->by_client.multipliers[client] =
            greedy_multipliers[client] - relaxed->problem->least[client];
    }
    ASSERT_OK(relaxation_prepare(relaxed, node, (savings_needs){0}));
    ASSERT_OK(relaxation_solve(relaxed, node));
    ck_assert_double_eq_tol(relaxed->bound, -36, 1e-9);
    node_destroy(node);
    dc_oracle_free(oracle);
}

TEST_SUITE("location papers", table_1_of_the_1999_paper_costs_47,
           instance_11_of_the_chapter_costs_48, table_1_of_bilde_and_krarup_costs_28,
           the_greedy_multipliers_bound_35_by_36)
