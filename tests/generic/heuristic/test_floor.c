/* What auto has after greedy's work, what bounds a monotone function, and what a limit leaves. */
#include "oracle/random_sums.h"
#include "tunings.h"

enum {
    N = 120,
    CLIENTS = 40
};

static double similarities[CLIENTS][N];

static void draw_similarities(void)
{
    random_source random = {1};
    for (int32_t cell = 0; cell < CLIENTS * N; cell++) {
        similarities[cell / N][cell % N] = random_fraction(&random);
    }
}

/* Facility location, less a cost for each element. It interrupts its solver after so many calls. */
typedef struct counted_function {
    double cost;
    int64_t calls;
    int64_t last_call;
    dc_solver *solver;
} counted_function;

static int32_t counted_value(void *user, const int32_t *items, int32_t count, double *value)
{
    counted_function *function = user;
    *value = -function->cost * count;
    for (int32_t client = 0; client < CLIENTS; client++) {
        double best = 0;
        for (int32_t i = 0; i < count; i++) {
            best = fmax(best, similarities[client][items[i]]);
        }
        *value += best;
    }
    if (++function->calls == function->last_call) {
        dc_solver_interrupt(function->solver);
    }
    return 0;
}

static dc_solver *solver_of(dc_oracle *oracle, const char *method, int32_t at_least,
                            int32_t at_most)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_size(solver, at_least, at_most));
    return solver;
}

static void expect_no_worse_and_free(dc_solver *exact, dc_solver *greedy)
{
    ck_assert_double_ge(dc_solver_value(exact), dc_solver_value(greedy) - 1e-9);
    ck_assert_double_le(dc_solver_bound(exact), dc_solver_bound(greedy) + 1e-9);
    dc_solver_free(exact);
    dc_solver_free(greedy);
}

START_TEST(after_greedys_calls_auto_has_its_value_and_bound)
{
    static const int32_t sizes[][2] = {{40, 40}, {0, 12}, {0, N}, {0, N}};
    draw_similarities();
    for (int run = 0; run < 8; run++) {
        counted_function function = {.cost = run < 4 ? 0 : 0.05};
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_oracle_create(N, DC_MAXIMIZE, counted_value, &function, &oracle));
        dc_solver *greedy = solver_of(oracle, "lazy-greedy", sizes[run % 4][0], sizes[run % 4][1]);
        function.solver = solver_of(oracle, "auto", sizes[run % 4][0], sizes[run % 4][1]);
        if (run % 4 == 3) {
            ASSERT_OK(dc_solver_add_budget(greedy, similarities[0], 4));
            ASSERT_OK(dc_solver_add_budget(function.solver, similarities[0], 4));
        }
        ASSERT_OK(dc_solver_run(greedy));
        function.last_call = 2 * function.calls + 2;
        ASSERT_OK(dc_solver_run(function.solver));
        expect_no_worse_and_free(function.solver, greedy);
        dc_oracle_free(oracle);
    }
}

static int32_t stop_after_greedy(void *user, int32_t kind, const char *rule, int32_t element,
                                 int32_t side, double amount)
{
    (void)element;
    (void)side;
    (void)amount;
    if (kind != DC_EVENT_NODE && strcmp(rule, "warm-start") != 0) {
        dc_solver_interrupt(user);
    }
    return 0;
}

START_TEST(a_large_quadratic_function_starts_with_greedy)
{
    random_source random = {2};
    lower_thresholds(NULL);
    for (int32_t seed = 0; seed < CASES(100); seed++) {
        dc_oracle *cut = NULL;
        ASSERT_OK(create_term(&random, TERM_MAX_CUT, REFEREE_MAX_N, seed % 2 == 0, &cut));
        int32_t at_most = seed % 3 == 0 ? REFEREE_MAX_N : 4;
        dc_solver *greedy = solver_of(cut, "lazy-greedy", 0, at_most);
        dc_solver *exact = solver_of(cut, "auto", 0, at_most);
        ASSERT_OK(dc_solver_on_event(exact, stop_after_greedy, exact));
        ASSERT_OK(dc_solver_run(greedy));
        ASSERT_OK(dc_solver_run(exact));
        expect_no_worse_and_free(exact, greedy);
        dc_oracle_free(cut);
    }
    restore_tuning();
}

static int32_t note_first_bounder(void *user, int32_t kind, const char *rule, int32_t element,
                                  int32_t side, double amount)
{
    (void)element;
    (void)side;
    (void)amount;
    const char **first = user;
    *first = *first == NULL && kind != DC_EVENT_NODE ? rule : *first;
    return 0;
}

/* Its pairs are few, but a descent over so many sites would keep the first bound waiting. */
START_TEST(a_sparse_function_of_many_sites_starts_with_greedy)
{
    enum {
        SITES = 2500
    };
    static int32_t diagonal[SITES];
    static double values[SITES];
    for (int32_t site = 0; site < SITES; site++) {
        diagonal[site] = site;
        values[site] = 1 + site % 97;
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_facility_create(SITES, SITES, SITES, diagonal, diagonal, values, NULL, &oracle));
    dc_solver *solver = solver_of(oracle, "auto", 0, 50);
    const char *first = NULL;
    ASSERT_OK(dc_solver_on_event(solver, note_first_bounder, (void *)&first));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_str_eq(first, "lazy-greedy");
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

START_TEST(no_bound_on_a_monotone_function_passes_the_value_of_everything)
{
    static const char *const methods[] = {"auto", "greedy", "lazy-greedy", "interchange",
                                          "double-greedy"};
    random_source random = {3};
    int32_t everything[REFEREE_MAX_N];
    items_of((1U << REFEREE_MAX_N) - 1, everything);
    for (int32_t seed = 0; seed < CASES(700); seed++) {
        dc_oracle *oracle = NULL;
        term_kind kind = (term_kind[]){TERM_FACILITY, TERM_COVERAGE,  TERM_POINTS, TERM_INFLUENCE,
                                       TERM_SQRT,     TERM_SATURATED, TERM_DESIGN}[seed % 7];
        ASSERT_OK(create_term(&random, kind, REFEREE_MAX_N, seed % 2 == 0, &oracle));
        double value = 0;
        ASSERT_OK(dc_oracle_value(oracle, everything, REFEREE_MAX_N, &value));
        dc_solver *solver = solver_of(oracle, methods[seed % 5], 6, 6);
        finish_nodes(solver, 1);
        double excess = dc_solver_bound(solver) - value;
        ck_assert_msg((dc_oracle_sense(oracle) == DC_MAXIMIZE ? excess : -excess) <= 1e-9,
                      "seed %d: the bound is off by %g", seed, excess);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

/* An interrupt pauses greedy after so many calls, and a time limit of 0 then ends the next step. */
START_TEST(a_time_limit_completes_greedys_picks)
{
    draw_similarities();
    ck_assert(tune("greedy_completion_seconds=1000"));
    for (int run = 0; run < 12; run++) {
        counted_function function = {.last_call = 20 + 60 * (run / 2)};
        dc_oracle *oracle = NULL;
        ASSERT_OK(dc_oracle_create(N, DC_MAXIMIZE, counted_value, &function, &oracle));
        dc_solver *solver = function.solver =
            solver_of(oracle, run % 3 == 0 ? "auto" : "greedy", 30, 30);
        if (run % 2 == 0) {
            ASSERT_OK(dc_solver_add_budget(solver, similarities[0], 8));
        }
        ASSERT_OK(dc_solver_run(solver));
        ck_assert(dc_solver_state(solver) == DC_INTERRUPTED &&
                  dc_solver_value(solver) == -INFINITY);
        ASSERT_OK(dc_solver_set_number(solver, "time_limit", 0));
        ASSERT_OK(dc_solver_run(solver));
        int32_t items[N];
        int32_t count = 0;
        ASSERT_OK(dc_solver_solution(solver, items, N, &count));
        ck_assert(dc_solver_state(solver) == DC_LIMIT && count == 30);
        ASSERT_OK(dc_solver_offer(solver, items, count)); /* which checks the constraints */
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

TEST_SUITE("the anytime floor", after_greedys_calls_auto_has_its_value_and_bound,
           a_large_quadratic_function_starts_with_greedy,
           a_sparse_function_of_many_sites_starts_with_greedy,
           no_bound_on_a_monotone_function_passes_the_value_of_everything,
           a_time_limit_completes_greedys_picks)
