/* Steps, limits, interrupts, offers and what a host hears. */
#include "functions.h"

#include <math.h>

static trial task;
static dc_oracle *oracle;

static dc_solver *hard_solver(const char *method)
{
    hard_trial(&task, 3, 12);
    oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, method);
    dc_oracle_free(oracle);
    return solver;
}

static void finish_and_free(dc_solver *solver)
{
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), optimum_under(&task, &task.rules, NULL));
    dc_solver_free(solver);
}

typedef struct hearing {
    dc_solver *solver;
    int64_t counts[DC_EVENT_SOLUTION + 1];
    int64_t total;
    uint64_t digest;
    int64_t interrupt_every;
    int64_t fail_at;
} hearing;

static int32_t hear(void *user, int32_t kind, const char *rule, int32_t element, int32_t side,
                    double amount)
{
    hearing *heard = user;
    heard->counts[kind]++;
    heard->digest = heard->digest * 31 + (uint64_t)(kind + 8 * element + side + rule[0]) +
                    (uint64_t)(int64_t)fmax(fmin(amount, 1e9), -1e9);
    heard->total++;
    if (heard->interrupt_every > 0 && heard->total % heard->interrupt_every == 0) {
        dc_solver_interrupt(heard->solver);
    }
    return heard->total == heard->fail_at;
}

static uint64_t digest_of_run(hearing heard, int64_t step_size)
{
    heard.solver = hard_solver("auto");
    ASSERT_OK(dc_solver_on_event(heard.solver, hear, &heard));
    while (dc_solver_state(heard.solver) != DC_OPTIMAL) {
        ASSERT_OK(dc_solver_step(heard.solver, step_size));
    }
    finish_and_free(heard.solver);
    return heard.digest;
}

START_TEST(a_run_is_the_same_however_it_is_cut)
{
    uint64_t whole = digest_of_run((hearing){0}, INT64_MAX);
    ck_assert_uint_eq(digest_of_run((hearing){0}, 1), whole);
    ck_assert_uint_eq(digest_of_run((hearing){.interrupt_every = 1}, 7), whole);
    ck_assert_uint_eq(digest_of_run((hearing){.interrupt_every = 5}, INT64_MAX), whole);
}

START_TEST(events_add_up_to_a_binary_tree)
{
    hearing heard = {.solver = hard_solver("dc1999")};
    ASSERT_OK(dc_solver_set_number(heard.solver, "accuracy", 40));
    ASSERT_OK(dc_solver_on_event(heard.solver, hear, &heard));
    ASSERT_OK(dc_solver_run(heard.solver));
    ck_assert_int_eq(heard.counts[DC_EVENT_NODE], 2 * heard.counts[DC_EVENT_BRANCHED] + 1);
    ck_assert_int_eq(heard.counts[DC_EVENT_FATHOMED], heard.counts[DC_EVENT_BRANCHED] + 1);
    ck_assert_int_gt(heard.counts[DC_EVENT_PRESERVED], 0);
    ck_assert_int_gt(heard.counts[DC_EVENT_CORRECTED], 0);
    ck_assert_double_eq(statistic_of(heard.solver, "corrected"),
                        (double)heard.counts[DC_EVENT_CORRECTED]);
    dc_solver_free(heard.solver);
}

START_TEST(a_failing_event_callback_fails_only_its_step)
{
    for (int64_t fail_at = 1; fail_at < 40; fail_at++) {
        hearing heard = {.solver = hard_solver("auto"), .fail_at = fail_at};
        ASSERT_OK(dc_solver_on_event(heard.solver, hear, &heard));
        ASSERT_FAILS(dc_solver_run(heard.solver), DC_ERROR_CALLBACK, "event callback failed");
        finish_and_free(heard.solver);
    }
}

START_TEST(before_the_first_step_nothing_is_known)
{
    dc_solver *solver = hard_solver("auto");
    int32_t count = 0;
    ck_assert_int_eq(dc_solver_state(solver), DC_RUNNING);
    ck_assert(dc_solver_value(solver) == -INFINITY && dc_solver_bound(solver) == INFINITY);
    ASSERT_FAILS(dc_solver_solution(solver, NULL, 0, &count), DC_ERROR_STATE, "no solution");
    finish_and_free(solver);
}

START_TEST(a_node_limit_stops_and_a_further_run_carries_on)
{
    dc_solver *solver = hard_solver("auto");
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", 3));
    for (int runs = 1; runs <= 2; runs++) {
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
        ck_assert_double_eq(statistic_of(solver, "nodes"), 3 * runs);
        judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
    }
    ASSERT_OK(dc_solver_set_number(solver, "node_limit", INFINITY));
    finish_and_free(solver);
}

START_TEST(no_time_and_no_memory_are_limits_and_not_answers)
{
    const char *const limits[] = {"time_limit", "memory_limit"};
    for (int i = 0; i < 2; i++) {
        dc_solver *solver = hard_solver("auto");
        ASSERT_OK(dc_solver_set_number(solver, limits[i], 0));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
        ck_assert_ptr_nonnull(strstr(dc_solver_message(solver), limits[i]));
        ck_assert(dc_solver_value(solver) == -INFINITY && dc_solver_bound(solver) == INFINITY);
        ASSERT_OK(dc_solver_set_number(solver, limits[i], INFINITY));
        finish_and_free(solver);
    }
}

START_TEST(a_memory_limit_holds_wherever_it_falls)
{
    dc_solver *solver = hard_solver("custom");
    double limit = statistic_of(solver, "memory");
    while (dc_solver_state(solver) != DC_OPTIMAL) {
        limit += 1e-4;
        ASSERT_OK(dc_solver_set_number(solver, "memory_limit", limit));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_le(statistic_of(solver, "memory"), limit);
    }
    finish_and_free(solver);
}

START_TEST(an_early_interrupt_is_not_lost)
{
    dc_solver *solver = hard_solver("auto");
    dc_solver_interrupt(solver);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INTERRUPTED);
    finish_and_free(solver);
}

START_TEST(a_tighter_accuracy_reopens_the_search)
{
    dc_solver *solver = hard_solver("auto");
    ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0.5));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_WITHIN_ACCURACY);
    ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0));
    finish_and_free(solver);
}

START_TEST(an_offer_between_steps_becomes_the_solution)
{
    dc_solver *solver = hard_solver("dc1999");
    uint32_t best = 0;
    int32_t items[REFEREE_MAX_N];
    double optimum = optimum_under(&task, &task.rules, &best);
    finish_nodes(solver, 1);
    ck_assert_double_lt(dc_solver_value(solver), optimum);
    ASSERT_OK(dc_solver_offer(solver, items, items_of(best, items)));
    ASSERT_OK(dc_solver_offer(solver, NULL, 0));
    ck_assert_uint_eq(solution_of(solver), best);
    finish_and_free(solver);
}

static int32_t note_progress(void *user, const dc_solver *solver)
{
    judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
    *(int32_t *)user = dc_solver_state(solver);
    return 0;
}

static int32_t keep_line(void *user, const char *line)
{
    strncpy(user, line, 99);
    return 0;
}

START_TEST(progress_and_log_hear_of_the_end)
{
    dc_solver *solver = hard_solver("auto");
    int32_t state = -1;
    char line[100] = "";
    ASSERT_OK(dc_solver_on_progress(solver, note_progress, &state));
    ASSERT_OK(dc_solver_on_log(solver, keep_line, line));
    finish_and_free(solver);
    ck_assert_int_eq(state, DC_OPTIMAL);
    ck_assert_ptr_nonnull(strstr(line, "proved optimal"));
}

static rules rules_of(const dc_interval *interval)
{
    rules limits = no_rules(task.n);
    int32_t items[REFEREE_MAX_N];
    int32_t count = 0;
    ASSERT_OK(dc_interval_items(interval, DC_IN, items, task.n, &count));
    limits.forced = mask_of(items, count);
    ASSERT_OK(dc_interval_items(interval, DC_OUT, items, task.n, &count));
    limits.forbidden = mask_of(items, count);
    return limits;
}

static int32_t optimum_plus(void *user, const dc_interval *interval, double *bound)
{
    rules limits = rules_of(interval);
    *bound = optimum_under(&task, &limits, NULL) + *(const double *)user;
    ASSERT_FAILS(dc_interval_set((dc_interval *)interval, 0, DC_IN), DC_ERROR_STATE, "lent");
    return 0;
}

static int32_t last_free_element(void *user, const dc_interval *interval, int32_t *element,
                                 int32_t *first)
{
    ++*(int *)user;
    for (*element = task.n - 1; dc_interval_get(interval, *element) != DC_FREE;) {
        --*element;
    }
    *first = DC_OUT;
    return 0;
}

static dc_solver *with_host_bound(double *excess)
{
    dc_solver *solver = hard_solver("custom");
    dc_bounder *bounder = NULL;
    ASSERT_OK(dc_bounder_create_callback(oracle, optimum_plus, excess, &bounder));
    ASSERT_OK(dc_solver_add_bounder(solver, bounder));
    dc_bounder_free(bounder);
    return solver;
}

START_TEST(a_hosts_bound_and_branching_drive_the_search)
{
    double excess = 0;
    int calls = 0;
    dc_solver *solver = with_host_bound(&excess);
    dc_brancher *brancher = NULL;
    ASSERT_OK(dc_brancher_create_callback(oracle, last_free_element, &calls, &brancher));
    ASSERT_OK(dc_solver_set_brancher(solver, brancher));
    dc_brancher_free(brancher);
    judge_solver(&task, solver);
    ck_assert_double_eq(statistic_of(solver, "branched"), calls);
    ck_assert_int_lt(calls, 500); /* of 4095 without the bound */
    dc_solver_free(solver);
}

START_TEST(watching_an_optimum_names_a_false_bound)
{
    double excess = -1;
    dc_solver *solver = with_host_bound(&excess);
    uint32_t best = 0;
    int32_t items[REFEREE_MAX_N];
    optimum_under(&task, &task.rules, &best);
    ASSERT_OK(dc_solver_watch(solver, items, items_of(best, items)));
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CUT_OFF, "rule \"host-bound\" cut off");
    dc_solver_free(solver);
}

START_TEST(watching_an_optimum_names_a_rule_that_needs_submodularity)
{
    static const double together[] = {0, -1, -1, 5, 9, -1, -1, -9};
    static const int32_t optimum[] = {0, 1};
    task = (trial){.n = 3, .rules = no_rules(3)};
    memcpy(task.values, together, sizeof together);
    task.values[4] = 1;
    oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "dc1999");
    ASSERT_OK(dc_solver_set_number(solver, "noise", INFINITY));
    ASSERT_OK(dc_solver_watch(solver, optimum, 2));
    ASSERT_FAILS(dc_solver_run(solver), DC_ERROR_CUT_OFF, "rule \"pp\" cut off");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("stepping", a_run_is_the_same_however_it_is_cut, events_add_up_to_a_binary_tree,
           a_failing_event_callback_fails_only_its_step, before_the_first_step_nothing_is_known,
           a_node_limit_stops_and_a_further_run_carries_on,
           no_time_and_no_memory_are_limits_and_not_answers, a_memory_limit_holds_wherever_it_falls,
           an_early_interrupt_is_not_lost, a_tighter_accuracy_reopens_the_search,
           an_offer_between_steps_becomes_the_solution, progress_and_log_hear_of_the_end,
           a_hosts_bound_and_branching_drive_the_search, watching_an_optimum_names_a_false_bound,
           watching_an_optimum_names_a_rule_that_needs_submodularity)
