/* Bad arguments, calls out of order and failing callbacks get a status, and harm nothing. */
#include "functions.h"

#include <math.h>

static trial task;

typedef enum fault {
    FAULT_CODE,
    FAULT_SILENCE,
    FAULT_INFINITY,
    FAULT_FRACTION,
    FAULT_REENTRY,
    FAULT_FREE
} fault;

typedef struct host {
    dc_oracle *oracle;
    dc_solver *solver;
    fault fault;
    int64_t calls_left; /* before the fault */
} host;

static int32_t faulty_value(void *user, const int32_t *items, int32_t count, double *value)
{
    host *own = user;
    if (own->calls_left-- != 0) {
        *value = task.values[mask_of(items, count)];
        return 0;
    }
    switch (own->fault) {
    case FAULT_CODE:
        return 7;
    case FAULT_SILENCE:
        return 0;
    case FAULT_INFINITY:
    case FAULT_FRACTION:
        *value = own->fault == FAULT_INFINITY ? INFINITY : 0.5;
        return 0;
    case FAULT_REENTRY:
        ASSERT_FAILS(dc_solver_set_number(own->solver, "accuracy", 1), DC_ERROR_STATE, "re-enter");
        return dc_solver_run(own->solver);
    default:
        dc_solver_free(own->solver);
        *value = task.values[mask_of(items, count)];
        return 0;
    }
}

static void open_host(host *own, fault kind, int64_t calls_left)
{
    hard_trial(&task, 1, 8);
    *own = (host){.fault = kind, .calls_left = calls_left};
    ASSERT_OK(dc_oracle_create(task.n, DC_MAXIMIZE, faulty_value, own, &own->oracle));
    ASSERT_OK(dc_oracle_declare(own->oracle, "integer"));
    ASSERT_OK(dc_solver_create(own->oracle, &own->solver));
}

static void solve_and_close(host *own)
{
    dc_oracle_free(own->oracle);
    ASSERT_OK(dc_solver_run(own->solver));
    ck_assert_int_eq(dc_solver_state(own->solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(own->solver), optimum_under(&task, &task.rules, NULL));
    dc_solver_free(own->solver);
}

START_TEST(a_failed_callback_is_named_and_the_search_can_go_on)
{
    const char *const causes[] = {"code 7 on the set {", "NaN or nothing", "infinitely good",
                                  "declared integer", "code 2"};
    for (fault kind = FAULT_CODE; kind <= FAULT_REENTRY; kind++) {
        for (int64_t calls = 0; calls < 80; calls++) {
            host own;
            open_host(&own, kind, calls);
            ASSERT_FAILS(dc_solver_run(own.solver), DC_ERROR_CALLBACK, causes[kind]);
            judge_moment(&task, own.solver, optimum_under(&task, &task.rules, NULL));
            solve_and_close(&own);
        }
    }
}

START_TEST(a_callback_may_free_its_solver)
{
    host own;
    open_host(&own, FAULT_FREE, 5);
    dc_oracle_free(own.oracle);
    ASSERT_OK(dc_solver_run(own.solver));
    ck_assert_int_eq(live_blocks(), 0);
}

START_TEST(bad_options_are_refused_by_name)
{
    host own;
    open_host(&own, FAULT_CODE, -1);
    dc_solver *solver = own.solver;
    double value = 0;
    ASSERT_FAILS(dc_solver_set_number(solver, "acuracy", 1), DC_ERROR_ARGUMENT, "are accuracy,");
    ASSERT_FAILS(dc_solver_set_number(solver, "accuracy", -1.5), DC_ERROR_ARGUMENT, "not -1.5");
    ASSERT_FAILS(dc_solver_set_number(solver, "accuracy", NAN), DC_ERROR_ARGUMENT, "nan");
    ASSERT_FAILS(dc_solver_set_number(solver, "seed", 0.5), DC_ERROR_ARGUMENT, "whole number");
    ASSERT_FAILS(dc_solver_set_number(solver, "method", 1), DC_ERROR_ARGUMENT, "takes text");
    ASSERT_FAILS(dc_solver_set_text(solver, "method", "best"), DC_ERROR_ARGUMENT, "dc1999");
    ASSERT_FAILS(dc_solver_set_text(solver, "time_limit", "1s"), DC_ERROR_ARGUMENT, "\"1s\"");
    ASSERT_FAILS(dc_solver_statistic(solver, "node", &value), DC_ERROR_ARGUMENT, "are nodes,");
    ASSERT_OK(dc_solver_set_text(solver, "time_limit", "1e6"));
    ASSERT_OK(dc_solver_get_number(solver, "time_limit", &value));
    ck_assert_double_eq(value, 1e6);
    solve_and_close(&own);
}

START_TEST(calls_out_of_order_are_refused)
{
    host own;
    open_host(&own, FAULT_CODE, -1);
    ASSERT_FAILS(dc_oracle_set_gains(own.oracle, NULL), DC_ERROR_STATE, "while a solver");
    ASSERT_FAILS(dc_solver_step(own.solver, 0), DC_ERROR_ARGUMENT, "max_nodes");
    ASSERT_OK(dc_solver_step(own.solver, 1));
    ASSERT_FAILS(dc_solver_set_size(own.solver, 1, 2), DC_ERROR_STATE, "after the first step");
    ASSERT_FAILS(dc_solver_forbid(own.solver, NULL, 0), DC_ERROR_STATE, "after the first step");
    ASSERT_FAILS(dc_solver_set_text(own.solver, "method", "dc1999"), DC_ERROR_STATE, "method");
    solve_and_close(&own);
}

START_TEST(null_and_absurd_arguments_are_refused)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    dc_interval *interval = NULL;
    ASSERT_FAILS(dc_oracle_create(3, DC_MAXIMIZE, NULL, NULL, &oracle), DC_ERROR_ARGUMENT, "value");
    ASSERT_FAILS(dc_oracle_create(-1, 0, faulty_value, NULL, &oracle), DC_ERROR_ARGUMENT, "not -1");
    ASSERT_FAILS(dc_oracle_create(3, 2, faulty_value, NULL, &oracle), DC_ERROR_ARGUMENT, "sense 2");
    ASSERT_FAILS(dc_interval_create(2000000000, &interval), DC_ERROR_ARGUMENT, "2000000000");
    ASSERT_FAILS(dc_solver_create(NULL, &solver), DC_ERROR_ARGUMENT, "oracle is null");
    ASSERT_FAILS(dc_solver_run(NULL), DC_ERROR_ARGUMENT, "solver is null");
    ck_assert(isnan(dc_solver_value(NULL)) && dc_solver_state(NULL) == -1);
    dc_solver_interrupt(NULL);
    dc_solver_free(NULL);
    dc_bounder_free(NULL);
}

START_TEST(lists_are_lists_and_conflicts_name_the_element)
{
    host own;
    open_host(&own, FAULT_CODE, -1);
    dc_solver *solver = own.solver;
    ASSERT_OK(dc_solver_force(solver, (int32_t[]){3, 0}, 2));
    ASSERT_FAILS(dc_solver_forbid(solver, (int32_t[]){1, 3}, 2), DC_ERROR_ARGUMENT, "element 3");
    ASSERT_FAILS(dc_solver_force(solver, (int32_t[]){8}, 1), DC_ERROR_ARGUMENT, "no element 8");
    ASSERT_FAILS(dc_solver_set_size(solver, 3, 2), DC_ERROR_ARGUMENT, "at least 3");
    ASSERT_OK(dc_solver_set_size(solver, 0, 3));
    ASSERT_FAILS(dc_solver_offer(solver, (int32_t[]){0, 3, 3}, 3), DC_ERROR_ARGUMENT,
                 "3 is listed");
    ASSERT_FAILS(dc_solver_offer(solver, (int32_t[]){0, 2}, 2), DC_ERROR_ARGUMENT,
                 "lacks element 3");
    ASSERT_FAILS(dc_solver_offer(solver, (int32_t[]){0, 1, 2, 3}, 4), DC_ERROR_ARGUMENT, "size 4");
    ASSERT_OK(dc_solver_offer(solver, (int32_t[]){0, 2, 3}, 3));
    ASSERT_OK(dc_solver_forbid(solver, (int32_t[]){2}, 1));
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_ARGUMENT, "element 2, which is forbidden");
    task.rules = (rules){.forced = 0x9, .forbidden = 0x4, .at_most = 3};
    solve_and_close(&own);
}

START_TEST(an_impossible_size_is_infeasible_and_says_why)
{
    const char *const reasons[] = {"at least 9 elements are asked for, and only 8 exist",
                                   "2 elements are forced, and at most 1"};
    for (int32_t i = 0; i < 2; i++) {
        host own;
        open_host(&own, FAULT_CODE, -1);
        ASSERT_OK(dc_solver_force(own.solver, (int32_t[]){4, 5}, 2));
        ASSERT_OK(dc_solver_set_size(own.solver, i == 0 ? 9 : 1, i == 0 ? 9 : 1));
        ASSERT_OK(dc_solver_run(own.solver));
        ck_assert_int_eq(dc_solver_state(own.solver), DC_INFEASIBLE);
        ck_assert_ptr_nonnull(strstr(dc_solver_message(own.solver), reasons[i]));
        dc_solver_free(own.solver);
        dc_oracle_free(own.oracle);
    }
}

TEST_SUITE("misuse", a_failed_callback_is_named_and_the_search_can_go_on,
           a_callback_may_free_its_solver, bad_options_are_refused_by_name,
           calls_out_of_order_are_refused, null_and_absurd_arguments_are_refused,
           lists_are_lists_and_conflicts_name_the_element,
           an_impossible_size_is_infeasible_and_says_why)
