/* Decision diagrams on location: against enumeration, and on maps against the search without them.
 */
#include "instances.h"
#include "tunings.h"

enum {
    POINTS = 90
};

/* The multipliers are left far from their best, so that the diagrams have a gap to close. */
static const char *const DIAGRAMS_AT_ONCE =
    "location_cold_round=2,location_least_cold_rounds=0,location_cold_rounds=1,"
    "location_warm_round=1,location_warm_rounds=1,diagram_least_work=0,diagram_least_credit=4";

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

TEST_SUITE("location diagrams", diagrams_agree_with_enumeration, diagrams_keep_the_optimum_of_a_map)
