/* Functions that are only nearly submodular. */
#include "referee.h"

#include <math.h>

enum {
    N = 9,
    PICKS = 4
};

static const char *const heuristics[] = {"greedy",        "lazy-greedy", "cost-benefit-greedy",
                                         "double-greedy", "interchange", "enumeration-greedy"};
static const char *const searches[] = {"auto", "lazy", "two-ended", "dc1999", "dca-msfr"};

static trial task;

/* A linear function, in which any disturbance shows, of PICKS elements. */
static dc_oracle *disturbed_oracle(int32_t seed, double disturbance)
{
    random_source random = {(uint64_t)seed};
    task = (trial){.seed = seed, .n = N, .rules = {.at_least = PICKS, .at_most = PICKS}};
    for (uint32_t set = 0; set < 1U << N; set++) {
        task.values[set] = 10 + __builtin_popcount(set) + disturbance * random_fraction(&random);
    }
    return table_oracle(&task, seed % 2 == 0);
}

static void expect_set_without_bound(const dc_solver *solver)
{
    ck_assert_int_eq(__builtin_popcount(solution_of(solver)), PICKS);
    ck_assert_double_eq(dc_solver_value(solver), task.values[solution_of(solver)]);
    ck_assert(dc_solver_bound(solver) == INFINITY);
    ck_assert_ptr_nonnull(strstr(dc_solver_note(solver, 0), "There is no bound"));
    ck_assert_ptr_null(dc_solver_note(solver, 1));
}

static dc_solver *noisy_solver(dc_oracle *oracle, const char *preset, double noise)
{
    dc_solver *solver = solver_for(&task, oracle, preset);
    ASSERT_OK(dc_solver_set_number(solver, "noise", noise));
    return solver;
}

START_TEST(a_heuristic_returns_its_set_with_a_note_and_no_bound)
{
    int32_t refuted = 0;
    for (int32_t seed = 0; seed < 60; seed++) {
        dc_oracle *oracle = disturbed_oracle(seed, 0.5);
        dc_solver *solver = solver_for(&task, oracle, heuristics[seed % 6]);
        ASSERT_OK(dc_solver_run(solver));
        if (dc_solver_note(solver, 0) != NULL) {
            ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
            expect_set_without_bound(solver);
            refuted++;
        }
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(refuted, 45);
}

START_TEST(a_heuristic_used_alone_has_its_set_and_no_bound)
{
    dc_oracle *oracle = disturbed_oracle(1, 0.5);
    dc_interval *interval = interval_of(&task.rules, N);
    dc_bounder *greedy = NULL;
    double bound = 0;
    int32_t count = 0;
    ASSERT_OK(dc_bounder_create(oracle, "greedy", &greedy));
    ASSERT_OK(dc_bounder_apply(greedy, interval, &bound));
    ASSERT_OK(dc_bounder_solution(greedy, NULL, 0, &count, NULL));
    ck_assert(bound == INFINITY && count == PICKS);
    dc_bounder_free(greedy);
    dc_interval_free(interval);
    dc_oracle_free(oracle);
}

START_TEST(an_exact_search_fails_but_hands_over_a_set)
{
    for (int32_t seed = 0; seed < 50; seed++) {
        dc_oracle *oracle = disturbed_oracle(seed, 0.5);
        dc_solver *solver = solver_for(&task, oracle, searches[seed % 5]);
        dc_status status = dc_solver_run(solver);
        ck_assert(status == DC_ERROR_NOT_SUBMODULAR || dc_solver_state(solver) == DC_LIMIT);
        ck_assert(status == DC_ERROR_NOT_SUBMODULAR || seed % 5 < 2);
        expect_set_without_bound(solver);
        ck_assert_int_eq(dc_solver_run(solver), status);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(a_violation_that_noise_lets_pass_is_never_optimal)
{
    for (int32_t seed = 0; seed < 50; seed++) {
        dc_oracle *oracle = disturbed_oracle(seed, seed < 25 ? 0.5 : 1e-3);
        dc_solver *solver = noisy_solver(oracle, searches[seed % 5], 0.05);
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
        expect_set_without_bound(solver);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

START_TEST(single_precision_that_noise_allows_keeps_its_proof_with_a_note)
{
    dc_oracle *oracle = disturbed_oracle(0, 0);
    for (uint32_t set = 0; set < 1U << N; set++) {
        task.values[set] = (float)(0.1 * set);
    }
    dc_solver *solver = noisy_solver(oracle, "two-ended", 1e-6);
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    ck_assert_double_eq(dc_solver_value(solver), optimum_under(&task, &task.rules, NULL));
    ck_assert_ptr_nonnull(strstr(dc_solver_note(solver, 0), "single precision"));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(checkpoints_and_jobs_remember_that_nothing_is_proved)
{
    static char bytes[1 << 16];
    int64_t size = 0;
    dc_oracle *oracle = disturbed_oracle(3, 0.5);
    dc_solver *coordinator = noisy_solver(oracle, "auto", 0.05);
    dc_solver *worker = noisy_solver(oracle, "auto", 0.05);
    dc_solver *resumed = noisy_solver(oracle, "auto", 0.05);
    ASSERT_OK(dc_solver_split(coordinator, 1, bytes, sizeof bytes, &size));
    ASSERT_OK(dc_solver_load_job(worker, bytes, size));
    ASSERT_OK(dc_solver_run(worker));
    ASSERT_OK(dc_solver_save(worker, bytes, sizeof bytes, &size));
    ASSERT_OK(dc_solver_merge(coordinator, bytes, size));
    ck_assert_int_eq(dc_solver_state(coordinator), DC_LIMIT);
    expect_set_without_bound(coordinator);
    ASSERT_OK(dc_solver_save(coordinator, bytes, sizeof bytes, &size));
    ASSERT_OK(dc_solver_load(resumed, bytes, size));
    ASSERT_OK(dc_solver_run(resumed));
    ck_assert_int_eq(dc_solver_state(resumed), DC_LIMIT);
    expect_set_without_bound(resumed);
    dc_solver_free(resumed);
    dc_solver_free(worker);
    dc_solver_free(coordinator);
    dc_oracle_free(oracle);
}

/* Greedy's own path shows nothing here: only the set that was offered beats its bound. */
START_TEST(a_solution_that_beats_the_bound_is_not_called_optimal)
{
    dc_oracle *oracle = disturbed_oracle(0, 0);
    task.values[0x1E0] = 20;
    task.values[0x0F0] = 30;
    dc_solver *solver = solver_for(&task, oracle, "auto");
    ASSERT_OK(dc_solver_offer(solver, (const int32_t[]){5, 6, 7, 8}, PICKS));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
    expect_set_without_bound(solver);
    ck_assert_ptr_nonnull(strstr(dc_solver_note(solver, 0), "a value of 20 beat its bound of 14"));
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(a_set_seen_in_passing_that_beats_the_bound_becomes_the_answer)
{
    task =
        (trial){.n = 3, .rules = {.at_least = 2, .at_most = 2}, .values = {0, 3, 0, 2, 2, 5, 7, 4}};
    dc_oracle *oracle = table_oracle(&task, false);
    dc_solver *solver = solver_for(&task, oracle, "greedy");
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_LIMIT);
    ck_assert(dc_solver_value(solver) == 7 && dc_solver_bound(solver) == INFINITY);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("violations", a_set_seen_in_passing_that_beats_the_bound_becomes_the_answer,
           a_heuristic_returns_its_set_with_a_note_and_no_bound,
           a_heuristic_used_alone_has_its_set_and_no_bound,
           an_exact_search_fails_but_hands_over_a_set,
           a_violation_that_noise_lets_pass_is_never_optimal,
           single_precision_that_noise_allows_keeps_its_proof_with_a_note,
           checkpoints_and_jobs_remember_that_nothing_is_proved,
           a_solution_that_beats_the_bound_is_not_called_optimal)
