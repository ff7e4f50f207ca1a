/* The covering models' refusals, explanations and failures, and covers too large to enumerate. */
#include "referee.h"

#include <math.h>

enum {
    MOST_POINTS = 40
};

/* Three clients and two sites. */
static dc_oracle *small_places(void)
{
    const double distances[] = {1, 5, 2, 2, 9, 4};
    dc_oracle *places = NULL;
    ASSERT_OK(dc_location_create(3, 2, DC_ROW_MAJOR, NULL, NULL, distances, NULL, NULL, &places));
    return places;
}

/* The edges of an odd cycle, and its vertices to cover them. */
static dc_oracle *triangle_partition(void)
{
    const double entries[] = {1, 1, 0, 0, 1, 1, 1, 0, 1};
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_set_partition_create(3, 3, 9, NULL, NULL, entries, NULL, &oracle));
    return oracle;
}

static void assert_infeasible(dc_oracle *oracle, const rules *limits, const char *reason)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    apply_rules(limits, dc_oracle_size(oracle), solver);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    ck_assert_msg(strstr(dc_last_error(), reason) != NULL, "%s", dc_last_error());
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(an_infeasible_answer_names_the_client_or_row)
{
    dc_oracle *places = small_places();
    dc_oracle *cover = NULL;
    ASSERT_OK(dc_cover_create(places, 3, &cover));
    rules limits = no_rules(2);
    assert_infeasible(cover, &limits, "client 2 (counting from 0) is within the radius of no site");
    dc_oracle_free(places);
    limits = no_rules(3);
    assert_infeasible(triangle_partition(), &limits, "covers every row exactly once");
    limits.forbidden = 6;
    assert_infeasible(triangle_partition(), &limits, "row 1 (counting from 0) is in no column");
    limits = no_rules(3);
    limits.forced = 3;
    assert_infeasible(triangle_partition(), &limits, "row 0 (counting from 0) is in more than one");
}

START_TEST(rules_that_need_diminishing_returns_are_refused)
{
    dc_oracle *oracles[2] = {triangle_partition(), NULL};
    dc_oracle *places = small_places();
    ASSERT_OK(dc_center_create(places, &oracles[1]));
    dc_oracle_free(places);
    for (int i = 0; i < 2; i++) {
        dc_solver *solver = NULL;
        dc_reducer *reducer = NULL;
        dc_oracle *sum = NULL;
        ASSERT_OK(dc_solver_create(oracles[i], &solver));
        ASSERT_FAILS(
            dc_solver_set_text(solver, "method", "greedy"), DC_ERROR_ARGUMENT,
            "lacks diminishing returns, and has no method \"greedy\"; it has auto, custom");
        ASSERT_FAILS(dc_reducer_create(oracles[i], "correcting", &reducer), DC_ERROR_ARGUMENT,
                     "lacks diminishing returns");
        ASSERT_FAILS(dc_sum_create(1, &oracles[i], NULL, &sum), DC_ERROR_ARGUMENT,
                     "lacks the diminishing returns");
        dc_solver_free(solver);
        dc_oracle_free(oracles[i]);
    }
}

START_TEST(bad_input_is_named)
{
    dc_oracle *places = small_places();
    dc_oracle *most = NULL;
    dc_oracle *made = NULL;
    ASSERT_FAILS(dc_cover_create(places, NAN, &made), DC_ERROR_ARGUMENT, "the radius is NaN");
    ASSERT_FAILS(dc_max_cover_create(places, 1, (const double[]){1, -1, 1}, &made),
                 DC_ERROR_ARGUMENT, "the weight of client 1");
    ASSERT_OK(dc_max_cover_create(places, 1, NULL, &most));
    ASSERT_FAILS(dc_center_create(most, &made), DC_ERROR_ARGUMENT,
                 "a max-cover oracle has no distances");
    const double ones[] = {1, 1};
    ASSERT_FAILS(dc_set_cover_create(1, 2, 2, NULL, NULL, ones, (const double[]){1, NAN}, &made),
                 DC_ERROR_ARGUMENT, "the cost of column 1");
    ck_assert_ptr_null(made);
    dc_oracle_free(most);
    dc_oracle_free(places);
}

static dc_oracle *random_places(int32_t count, uint64_t seed)
{
    static double distances[MOST_POINTS * MOST_POINTS];
    random_source random = {seed};
    for (int32_t pair = 0; pair < count * count; pair++) {
        distances[pair] = random_below(&random, 100);
    }
    dc_oracle *places = NULL;
    ASSERT_OK(
        dc_location_create(count, count, DC_ROW_MAJOR, NULL, NULL, distances, NULL, NULL, &places));
    return places;
}

static double optimum_of(dc_oracle *oracle, int32_t at_most)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, at_most));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    double value = dc_solver_value(solver);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
    return value;
}

static bool can_cover_all(const dc_oracle *places, double radius, int32_t size)
{
    dc_oracle *most = NULL;
    ASSERT_OK(dc_max_cover_create(places, radius, NULL, &most));
    return optimum_of(most, size) == dc_location_client_count(places);
}

/* A maximal cover is solved by the methods of location, which share no rule with these. */
START_TEST(covers_and_centers_agree_with_maximal_covers)
{
    for (int32_t seed = 0; seed < CASES(30); seed++) {
        dc_oracle *places = random_places(22, (uint64_t)seed);
        dc_oracle *model = NULL;
        int32_t size = 2 + seed % 5;
        ASSERT_OK(dc_center_create(places, &model));
        double radius = optimum_of(model, size);
        ck_assert(can_cover_all(places, radius, size) && !can_cover_all(places, radius - 1, size));
        ASSERT_OK(dc_cover_create(places, radius, &model));
        size = (int32_t)optimum_of(model, 22);
        ck_assert(can_cover_all(places, radius, size) && !can_cover_all(places, radius, size - 1));
        dc_oracle_free(places);
    }
}

/* Fails one allocation after another, and takes the same run up again each time. */
START_TEST(a_run_that_is_short_of_memory_can_go_on)
{
    dc_oracle *places = random_places(MOST_POINTS, 1);
    for (int64_t allowed = 0, failures = 1; failures > 0; allowed++) {
        dc_oracle *center = NULL;
        dc_solver *solver = NULL;
        ASSERT_OK(dc_center_create(places, &center));
        ASSERT_OK(dc_solver_create(center, &solver));
        ASSERT_OK(dc_solver_set_size(solver, 0, 5));
        fail_allocation_after(allowed);
        failures = dc_solver_run(solver) != DC_OK;
        fail_allocation_after(-1);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_eq(dc_solver_value(solver), optimum_of(center, 5));
        dc_solver_free(solver);
    }
    dc_oracle_free(places);
}

static int32_t interrupt_at_events(void *user, int32_t kind, const char *rule, int32_t element,
                                   int32_t side, double amount)
{
    (void)kind, (void)rule, (void)element, (void)side, (void)amount;
    dc_solver_interrupt(user);
    return 0;
}

static dc_solver *finished_solver(dc_oracle *oracle, bool interrupted)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, 9));
    ASSERT_OK(dc_solver_on_event(solver, interrupted ? interrupt_at_events : NULL, solver));
    do {
        ASSERT_OK(dc_solver_run(solver));
    } while (dc_solver_state(solver) == DC_INTERRUPTED);
    return solver;
}

START_TEST(pauses_do_not_change_a_run)
{
    for (int32_t seed = 0; seed < CASES(20); seed++) {
        dc_oracle *places = random_places(MOST_POINTS, (uint64_t)seed);
        dc_oracle *model = NULL;
        ASSERT_OK(seed % 2 == 0 ? dc_center_create(places, &model)
                                : dc_cover_create(places, 15, &model));
        dc_solver *whole = finished_solver(model, false);
        dc_solver *cut = finished_solver(model, true);
        ck_assert(dc_solver_value(whole) == dc_solver_value(cut));
        ck_assert_double_eq(statistic_of(whole, "nodes"), statistic_of(cut, "nodes"));
        dc_solver_free(whole);
        dc_solver_free(cut);
        dc_oracle_free(model);
        dc_oracle_free(places);
    }
}

TEST_SUITE("covering models", an_infeasible_answer_names_the_client_or_row,
           rules_that_need_diminishing_returns_are_refused, bad_input_is_named,
           covers_and_centers_agree_with_maximal_covers, a_run_that_is_short_of_memory_can_go_on,
           pauses_do_not_change_a_run)
