/* The rules of order r and DCA-MSFr, against enumeration. */
#include "functions.h"
#include "tunings.h"

#include <math.h>

static trial task;

static dc_oracle *next_oracle(int32_t seed)
{
    bool whole = random_trial(&task, seed, 12);
    dc_oracle *oracle = table_oracle(&task, seed % 2 == 0);
    if (whole && seed % 3 == 0) {
        ASSERT_OK(dc_oracle_declare(oracle, "integer"));
    }
    return oracle;
}

static const char *const methods[] = {"dca-msfr:0", "dca-msfr:1", "dca-msfr:2", "dca-msfr",
                                      "dca-msfr:8"};

START_TEST(dca_msfr_agrees_with_enumeration_at_every_order)
{
    random_source random = {1};
    for (int32_t seed = 0; seed < CASES(5000); seed++) {
        if (3 * seed >= 2 * CASES(5000)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        dc_oracle *oracle = next_oracle(seed);
        judge_method(&task, oracle, methods[seed % 5], &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

START_TEST(the_rules_hold_where_the_search_is_hard)
{
    random_source random = {2};
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        hard_trial(&task, seed, 11);
        task.rules = seed % 2 == 0 ? task.rules : random_rules(&random, task.n);
        dc_oracle *oracle = table_oracle(&task, true);
        judge_method(&task, oracle, methods[seed % 5], &random);
        dc_oracle_free(oracle);
    }
}

START_TEST(used_alone_the_rules_leave_an_optimum_in_the_interval)
{
    for (int32_t seed = 0; seed < CASES(3000); seed++) {
        dc_oracle *oracle = next_oracle(seed);
        double size = fabs(task.values[task.n > 0]);
        judge_reducer(&task, oracle, seed % 2 == 0 ? "pp-order" : "pp-order:1", 0);
        judge_reducer(&task, oracle, "correcting-order:2",
                      isfinite(size) ? size * (seed % 5) / 4 : 1);
        dc_oracle_free(oracle);
    }
}

/* Figure 8 of the chapter. */
START_TEST(higher_orders_need_fewer_subproblems)
{
    double nodes[5] = {0};
    for (int32_t seed = 0; seed < 5; seed++) {
        hard_trial(&task, seed, 13);
        dc_oracle *oracle = table_oracle(&task, true);
        for (int i = 0; i < 5; i++) {
            dc_solver *solver = solver_for(&task, oracle, methods[i]);
            ASSERT_OK(dc_solver_run(solver));
            nodes[i] += statistic_of(solver, "nodes");
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
    for (int i = 1; i < 5; i++) {
        ck_assert_double_lt(nodes[i], nodes[i - 1]);
    }
}

START_TEST(a_bad_parameter_is_refused_by_name)
{
    dc_oracle *oracle = next_oracle(1);
    dc_reducer *reducer = NULL;
    const char *const bad[] = {"pp-order:", "pp-order:9", "pp-order:-1", "pp-order:1.5",
                               "pp-order:r"};
    for (int i = 0; i < 5; i++) {
        ASSERT_FAILS(dc_reducer_create(oracle, bad[i], &reducer), DC_ERROR_ARGUMENT,
                     "a whole number from 0 to 8");
    }
    ASSERT_FAILS(dc_reducer_create(oracle, "pp:2", &reducer), DC_ERROR_ARGUMENT,
                 "pp takes no parameter");
    dc_solver *solver = solver_for(&task, oracle, "dca-msfr:2");
    ASSERT_FAILS(dc_solver_set_text(solver, "method", "greedy:2"), DC_ERROR_ARGUMENT,
                 "greedy takes no parameter");
    ASSERT_FAILS(dc_solver_set_text(solver, "method", "dca:2"), DC_ERROR_ARGUMENT, "dca-msfr");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("rules of order r", dca_msfr_agrees_with_enumeration_at_every_order,
           the_rules_hold_where_the_search_is_hard,
           used_alone_the_rules_leave_an_optimum_in_the_interval,
           higher_orders_need_fewer_subproblems, a_bad_parameter_is_refused_by_name)
