/* Decision diagrams on location: against enumeration, and on maps against the search without them.
 */
#include "api/solver.h"
#include "costs/space/geometry.h"
#include "instances.h"
#include "problems/location/diagram/shortlists.h"
#include "tunings.h"

enum {
    POINTS = 90
};

/* The multipliers are left far from their best, so that the diagrams have a gap to close. */
static const char *const DIAGRAMS_AT_ONCE =
    "location_cold_round=2,location_least_cold_rounds=0,location_cold_rounds=1,"
    "location_warm_round=1,location_warm_rounds=1,diagram_least_work=0,diagram_least_credit=4,"
    "diagram_few_sites=0";

static trial task;
static instance data;

static int32_t count_claims(void *user, int32_t kind, const char *rule, int32_t element,
                            int32_t side, double amount)
{
    (void)element, (void)side, (void)amount;
    *(int32_t *)user +=
        (kind == DC_EVENT_FIXED || kind == DC_EVENT_FATHOMED) && strcmp(rule, "diagram") == 0;
    return 0;
}

START_TEST(diagrams_agree_with_enumeration)
{
    random_source random = {5};
    for (int32_t seed = 0; seed < CASES(2500); seed++) {
        if (seed % 3 > 0) {
            lower_thresholds(seed % 3 == 1 ? NULL : &random);
        }
        ck_assert(tune(DIAGRAMS_AT_ONCE));
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

/* By the seed: K-median, plant location, facility location, maximal cover, or sparse costs. The
   points lie on a coarse grid, and whole distances give many ties. */
static dc_oracle *random_map(int32_t seed)
{
    static double costs[POINTS][POINTS];
    double x[POINTS];
    double y[POINTS];
    double fixed[POINTS];
    random_source random = {(uint64_t)seed};
    for (int32_t point = 0; point < POINTS; point++) {
        x[point] = 3 * random_below(&random, 14);
        y[point] = 3 * random_below(&random, 14);
        fixed[point] = seed % 5 == 1 ? 12 + random_below(&random, 2) : 0;
    }
    for (int32_t pair = 0; pair < POINTS * POINTS; pair++) {
        int32_t client = pair / POINTS;
        int32_t site = pair % POINTS;
        double distance = hypot(x[client] - x[site], y[client] - y[site]);
        distance = seed % 2 == 0 ? floor(distance) : distance;
        costs[client][site] = seed % 5 == 2                   ? fmax(12 - distance, 0)
                              : seed % 5 == 3                 ? distance < 7
                              : seed % 5 == 4 && distance > 9 ? INFINITY
                                                              : distance;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        seed % 5 == 2 || seed % 5 == 3
            ? dc_facility_create(POINTS, POINTS, DC_ROW_MAJOR, NULL, NULL, costs[0], NULL, &oracle)
            : dc_location_create(POINTS, POINTS, DC_ROW_MAJOR, NULL, NULL, costs[0], fixed, NULL,
                                 &oracle));
    return oracle;
}

static dc_solver *solver_of_map(dc_oracle *oracle, int32_t seed)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    int32_t size = 14 + seed % 7;
    ASSERT_OK(seed % 5 == 1 ? DC_OK : dc_solver_set_size(solver, seed % 3 == 0 ? size : 0, size));
    if (seed % 4 == 0) {
        int32_t zone[POINTS / 2];
        for (int32_t site = 0; site < POINTS / 2; site++) {
            zone[site] = site;
        }
        ASSERT_OK(dc_solver_add_constraint(solver, zone, NULL, POINTS / 2, 0, 5));
    }
    return solver;
}

START_TEST(diagrams_keep_the_optimum_of_a_map)
{
    int32_t claims = 0;
    for (int32_t seed = 0; seed < CASES(60); seed++) {
        ck_assert(tune("diagram_least_work=1e18"));
        dc_oracle *oracle = random_map(seed);
        dc_solver *plain = solver_of_map(oracle, seed);
        ASSERT_OK(dc_solver_run(plain));
        int32_t optimum[POINTS];
        int32_t count = 0;
        ASSERT_OK(dc_solver_solution(plain, optimum, POINTS, &count));

        ck_assert(tune(DIAGRAMS_AT_ONCE));
        ck_assert(seed % 2 == 0 || tune("diagram_width=4,diagram_beam_width=1"));
        dc_solver *solver = solver_of_map(oracle, seed);
        ASSERT_OK(dc_solver_on_event(solver, count_claims, &claims));
        ASSERT_OK(dc_solver_watch(solver, optimum, count));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
        ck_assert_double_eq_tol(dc_solver_value(solver), dc_solver_value(plain), 1e-6);
        dc_solver_free(plain);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
        restore_tuning();
    }
    ck_assert_int_gt(claims, CASES(30));
}

enum {
    MANY_POINTS = 1100
};

/* Even points, of which each tenth has this weight in place of 1. */
static dc_oracle *many_points(int32_t seed, double weight)
{
    static double points[2 * MANY_POINTS];
    static double weights[MANY_POINTS];
    random_source random = {(uint64_t)seed};
    for (int32_t i = 0; i < 2 * MANY_POINTS; i++) {
        points[i] = 1000 * random_fraction(&random);
        weights[i / 2] = i / 2 % 10 == 0 ? weight : 1;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create_points(MANY_POINTS, MANY_POINTS, "euclidean", points, NULL, NULL,
                                        weights, &oracle));
    return oracle;
}

START_TEST(a_light_client_lists_only_the_sites_near_it)
{
    static const double weights[] = {1, 1e-2, 1e-6, 0};
    for (int32_t seed = 0; seed < 4; seed++) {
        dc_oracle *oracle = many_points(seed, weights[seed]);
        search_node *node = NULL;
        shortlists *lists = NULL;
        ASSERT_OK(node_create(oracle, NULL, &node));
        ASSERT_OK(node_workspace(node, &shortlists_type, &lists));
        site_frame *frame = lists->frame;
        frame->count = MANY_POINTS;
        for (int32_t i = 0; i < MANY_POINTS; i++) {
            frame->sites[i] = (frame_site){.site = i, .side = DC_FREE};
            frame->multipliers[i] = 40 * frame->problem->space->weights[i];
        }
        ASSERT_OK(shortlists_fill(lists, node, 0.15, 1000));
        ck_assert(lists->complete);
        for (int32_t client = 0; client < MANY_POINTS; client++) {
            ck_assert_double_ge(lists->reach[client], frame->multipliers[client]);
            ck_assert_int_lt(list_length(lists, client), 40);
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
}

/* Twenty sites, of which the west may have only three. The root begins with `priced`, which knows
   no constraint. */
static dc_solver *solver_with_quota(int32_t seed, bool with_start, dc_oracle **oracle)
{
    double points[POINTS][2];
    int32_t sites[POINTS];
    random_source random = {(uint64_t)seed};
    for (int32_t site = 0; site < POINTS; site++) {
        points[site][0] = random_fraction(&random) + (site >= POINTS / 2);
        points[site][1] = random_fraction(&random);
        sites[site] = site;
    }
    ck_assert(tune("location_many_point_pairs=0"));
    ASSERT_OK(dc_location_create_points(POINTS, POINTS, "euclidean", points[0], NULL, NULL, NULL,
                                        oracle));
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(*oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 20, 20));
    ASSERT_OK(dc_solver_add_constraint(solver, sites, NULL, POINTS / 2, 0, 3));
    ASSERT_OK(with_start ? dc_solver_offer(solver, sites + POINTS / 2 - 3, 20) : DC_OK);
    return solver;
}

START_TEST(a_finer_accuracy_solves_a_constrained_root_anew)
{
    ck_assert(tune("diagram_least_work=1e18"));
    for (int32_t seed = 0; seed < 8; seed++) {
        double nodes[2];
        for (int32_t run = 0; run < 2; run++) {
            dc_oracle *oracle = NULL;
            dc_solver *solver = solver_with_quota(seed, false, &oracle);
            ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0.1 * run));
            ASSERT_OK(dc_solver_run(solver));
            ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0));
            ASSERT_OK(dc_solver_run(solver));
            ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
            ASSERT_OK(dc_solver_statistic(solver, "nodes", &nodes[run]));
            dc_solver_free(solver);
            dc_oracle_free(oracle);
        }
        ck_assert_double_le(nodes[1], 2 * nodes[0] + 4);
    }
    restore_tuning();
}

START_TEST(a_frame_takes_up_the_prices_that_the_root_finds_later)
{
    ck_assert(tune("diagram_least_work=0,diagram_width=1,diagram_most_effort=1,"
                   "location_cold_round=30,location_least_cold_rounds=0,location_cold_rounds=1"));
    int32_t priced_frames = 0;
    for (int32_t seed = 0; seed < 8; seed++) {
        dc_oracle *oracle = NULL;
        dc_solver *solver = solver_with_quota(seed, true, &oracle);
        ASSERT_OK(dc_solver_set_number(solver, "node_limit", 1));
        ASSERT_OK(dc_solver_run(solver));
        const site_frame *frame = node_find_workspace(solver->team.lead.node, &site_frame_type);
        priced_frames += frame->loaded && frame->prices.items[0].price > 0;
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    ck_assert_int_ge(priced_frames, 4);
    restore_tuning();
}

TEST_SUITE("location diagrams", diagrams_agree_with_enumeration, diagrams_keep_the_optimum_of_a_map,
           a_light_client_lists_only_the_sites_near_it,
           a_finer_accuracy_solves_a_constrained_root_anew,
           a_frame_takes_up_the_prices_that_the_root_finds_later)
