/* Location against enumeration: the oracle, the tuned path and the generic parts. */
#include "instances.h"
#include "tunings.h"

static trial task;
static instance data;

static void judge_on_many(const char *method, int32_t count)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(count); seed++) {
        random_source thresholds = {(uint64_t)seed};
        if (seed % 7 < 2) {
            lower_thresholds(seed % 7 == 0 ? NULL : &thresholds);
        }
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_method(&task, oracle, method, &random);
        dc_oracle_free(oracle);
        restore_tuning();
    }
}

START_TEST(the_tuned_path_agrees_with_enumeration)
{
    judge_on_many("auto", 3000);
}

START_TEST(dc1999_agrees_with_enumeration)
{
    judge_on_many("dc1999", 600);
}

START_TEST(each_part_alone_keeps_its_promise)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_oracle(&task, oracle);
        judge_bounder(&task, oracle, "lagrangean");
        judge_bounder(&task, oracle, "khachaturov");
        judge_reducer(&task, oracle, "correcting", seed % 7);
        judge_reducer(&task, oracle, "twins", 0);
        judge_brancher(&task, oracle, "fractional");
        dc_oracle_free(oracle);
    }
}

START_TEST(generic_and_tuned_parts_mix)
{
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        random_instance(&data, &task, seed);
        dc_oracle *oracle = oracle_of(&data);
        dc_solver *solver = solver_for(&task, oracle, seed % 3 == 0 ? "dc1999" : "auto");
        dc_reducer *reducer = NULL;
        dc_brancher *brancher = NULL;
        ASSERT_OK(dc_reducer_create(oracle, "correcting", &reducer));
        ASSERT_OK(
            dc_brancher_create(oracle, seed % 3 == 1 ? "largest-gain" : "fractional", &brancher));
        ASSERT_OK(dc_solver_add_reducer(solver, reducer));
        ASSERT_OK(dc_solver_set_brancher(solver, brancher));
        ASSERT_OK(dc_solver_set_number(solver, "accuracy", seed % 5));
        dc_oracle_free(oracle);
        dc_reducer_free(reducer);
        dc_brancher_free(brancher);
        judge_solver(&task, solver);
        dc_solver_free(solver);
    }
}

/* Fixed costs that are nearly alike, and a few cheap sites for each client. */
static void random_covering_instance(int32_t seed)
{
    static const double dear_costs[] = {INFINITY, 1000, 45, 12};
    random_source random = {(uint64_t)seed};
    data.sites = 7 + random_below(&random, 6);
    data.clients = 6 + random_below(&random, seed % 3 == 0 ? MOST_CLIENTS - 6 : 20);
    double dear = dear_costs[random_below(&random, 4)];
    int32_t levels = random_below(&random, 3);
    double scale = levels == 0 ? 0.1 : 1;
    for (int32_t site = 0; site < data.sites; site++) {
        data.fixed[site] = (seed % 5 == 0 ? 0 : 10) + scale * draw_cost(&random, levels);
    }
    for (int32_t client = 0; client < data.clients; client++) {
        double *row = data.costs + (ptrdiff_t)client * data.sites;
        data.weights[client] = 1;
        for (int32_t site = 0; site < data.sites; site++) {
            row[site] = dear;
        }
        for (int32_t i = 0; i < 4; i++) {
            row[random_below(&random, data.sites)] = scale * draw_cost(&random, levels) - seed % 2;
        }
    }
    tabulate(&data, &task);
    task.seed = seed;
    task.rules = seed % 4 < 2 ? no_rules(data.sites) : random_rules(&random, data.sites);
}

START_TEST(tight_covers_agree_with_enumeration)
{
    static const char *const units[] = {"portable", "auto"};
    random_source random = {3};
    int32_t searched = 0;
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        /* A weak bound and idle heuristics leave the work to the inner search. */
        ck_assert(tune("tight_cover_first_work=0,tight_cover_node_work=0,location_cold_rounds=1,"
                       "location_least_cold_rounds=1,location_cold_round=1,location_warm_rounds=1,"
                       "location_warm_round=1,location_bound_work_ratio=1e9"));
        ck_assert(seed % 3 != 0 || tune("inner_branch_work=300,work_between_polls=0"));
        random_covering_instance(seed);
        dc_oracle *oracle = oracle_of(&data);
        judge_method(&task, oracle, "auto", &random);
        double inner_nodes[2];
        for (int i = 0; i < 2; i++) {
            ck_assert(tune(i == 0 ? "tight_cover_narrow_lines=0" : "tight_cover_narrow_lines=128"));
            dc_solver *solver = solver_for(&task, oracle, "auto");
            ASSERT_OK(dc_solver_set_text(solver, "vector_unit", units[i]));
            ASSERT_OK(dc_solver_run(solver));
            inner_nodes[i] = statistic_of(solver, "inner_nodes");
            dc_solver_free(solver);
        }
        ck_assert_double_eq(inner_nodes[0], inner_nodes[1]);
        searched += inner_nodes[0] > 0;
        dc_oracle_free(oracle);
        restore_tuning();
    }
    ck_assert_int_gt(searched, CASES(300) / 5);
}

/* Client i may use sites 2 i - 1 and 2 i, so the first and the last have one each. With each even
   site against the next, the chain of sole sites ends in a conflict. */
START_TEST(sole_sites_prove_infeasibility_at_the_root)
{
    enum {
        N = 40
    };
    static double costs[N / 2 + 1][N];
    for (int32_t client = 0; client <= N / 2; client++) {
        for (int32_t site = 0; site < N; site++) {
            costs[client][site] = (site + 1) / 2 == client ? 1.0 + site : INFINITY;
        }
    }
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(
        dc_location_create(N / 2 + 1, N, DC_ROW_MAJOR, NULL, NULL, costs[0], NULL, NULL, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    for (int32_t site = 0; site < N; site += 2) {
        ASSERT_OK(dc_solver_add_constraint(solver, (int32_t[]){site, site + 1}, NULL, 2, 0, 1));
    }
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_double_le(statistic_of(solver, "nodes"), 1);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("location enumeration", the_tuned_path_agrees_with_enumeration,
           dc1999_agrees_with_enumeration, each_part_alone_keeps_its_promise,
           generic_and_tuned_parts_mix, tight_covers_agree_with_enumeration,
           sole_sites_prove_infeasibility_at_the_root)
