/* Location on points: distances, and the store that computes its rows. */
#include "instances.h"

static trial task;
static instance data;

START_TEST(points_agree_with_enumeration_on_their_distances)
{
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        random_source random = {(uint64_t)seed};
        double clients[2 * MOST_CLIENTS];
        double sites[2 * REFEREE_MAX_N];
        random_instance(&data, &task, seed);
        for (int32_t i = 0; i < 2 * MOST_CLIENTS; i++) {
            clients[i] = random_below(&random, 5);
            sites[i % (2 * REFEREE_MAX_N)] = random_below(&random, 5);
        }
        for (int32_t pair = 0; pair < data.clients * data.sites; pair++) {
            const double *from = clients + 2 * (ptrdiff_t)(pair / data.sites);
            const double *to = sites + 2 * (ptrdiff_t)(pair % data.sites);
            data.costs[pair] = hypot(from[0] - to[0], from[1] - to[1]);
        }
        tabulate(&data, &task);
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_location_create_points(data.clients, data.sites, "euclidean", clients, sites,
                                            data.fixed, data.weights, &oracle));
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
    }
}

START_TEST(great_circles_are_in_kilometres_and_cross_the_date_line)
{
    const double points[] = {0, 179.5, 0, -179.5, 90, 0};
    const double degree = 6371.0088 * acos(-1) / 180;
    double cost_of[3];
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create_points(3, 3, "great-circle", points, NULL, NULL, NULL, &oracle));
    ASSERT_OK(dc_location_assign(oracle, (int32_t[]){0}, 1, NULL, cost_of));
    ck_assert_double_eq(cost_of[0], 0);
    ck_assert_double_eq_tol(cost_of[1], degree, 1e-9);
    ck_assert_double_eq_tol(cost_of[2], 90 * degree, 1e-9);
    dc_oracle_free(oracle);
    ASSERT_FAILS(
        dc_location_create_points(1, 1, "great-circle", points + 1, NULL, NULL, NULL, &oracle),
        DC_ERROR_ARGUMENT, "latitude of client 0 is 179.5");
}

/* Far-apart clusters of a centre and points at distance 1 from it: the centres are the medians. */
START_TEST(rows_that_are_computed_on_demand_give_the_known_optimum)
{
    enum {
        CLUSTERS = 300,
        MEMBERS = 7,
        COUNT = CLUSTERS * MEMBERS
    };
    static double points[COUNT][2];
    for (int32_t point = 0; point < COUNT; point++) {
        int32_t cluster = point / MEMBERS;
        int32_t member = point % MEMBERS;
        points[point][0] = 100.0 * cluster + (member > 0 ? cos(member * acos(0.5)) : 0);
        points[point][1] = member > 0 ? sin(member * acos(0.5)) : 0;
    }
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(dc_location_create_points(COUNT, COUNT, "euclidean", (const double *)points, NULL,
                                        NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, CLUSTERS, CLUSTERS));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq_tol(dc_solver_value(solver), CLUSTERS * (MEMBERS - 1), 1e-6);
    ck_assert_double_lt(statistic_of(solver, "memory"), 16); /* the matrix would take 34 MB */
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("points", points_agree_with_enumeration_on_their_distances,
           great_circles_are_in_kilometres_and_cross_the_date_line,
           rows_that_are_computed_on_demand_give_the_known_optimum)
