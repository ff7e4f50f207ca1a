/* The papers' greedy figures, pauses, witnesses, and functions without a value on the empty set. */
#include "functions.h"

#include <math.h>

static trial task;

/* Each client is worth its best profit among the chosen sites. */
static dc_oracle *profit_oracle(int32_t clients, int32_t sites, const double *profit, int32_t size)
{
    task = (trial){.n = sites, .rules = {.at_least = size, .at_most = size}};
    for (uint32_t set = 0; set < 1U << sites; set++) {
        for (int32_t client = 0; client < clients; client++) {
            double best = 0;
            for (int32_t site = 0; site < sites; site++) {
                best = fmax(best, (set >> site & 1U) * profit[client * sites + site]);
            }
            task.values[set] += best;
        }
    }
    dc_oracle *oracle = table_oracle(&task, false);
    ASSERT_OK(dc_oracle_declare(oracle, "monotone"));
    ASSERT_OK(dc_oracle_declare(oracle, "integer"));
    return oracle;
}

static void expect_figures(dc_oracle *oracle, const char *name, uint32_t set, double value,
                           double bound)
{
    dc_bounder *bounder = NULL;
    dc_interval *interval = interval_of(&task.rules, task.n);
    int32_t items[REFEREE_MAX_N];
    int32_t count = 0;
    double figure = NAN;
    ASSERT_OK(dc_bounder_create(oracle, name, &bounder));
    ASSERT_FAILS(dc_bounder_solution(bounder, NULL, 0, &count, NULL), DC_ERROR_STATE, "applied");
    ASSERT_OK(dc_bounder_apply(bounder, interval, &figure));
    ck_assert_double_eq(figure, bound);
    ASSERT_OK(dc_bounder_solution(bounder, items, REFEREE_MAX_N, &count, &figure));
    ck_assert_double_eq(figure, value);
    ck_assert_uint_eq(mask_of(items, count), set);
    dc_bounder_free(bounder);
    dc_interval_free(interval);
}

START_TEST(nemhauser_and_wolseys_greedy_gets_13_with_the_bound_17)
{
    const double profit[7][6] = {{2, 2, 0, 0, 0, 1}, {2, 0, 2, 0, 0, 1}, {2, 0, 0, 2, 0, 1},
                                 {0, 2, 2, 0, 0, 1}, {0, 2, 0, 2, 0, 1}, {0, 0, 2, 2, 0, 1},
                                 {0, 0, 0, 0, 4, 2}};
    dc_oracle *oracle = profit_oracle(7, 6, (const double *)profit, 3);
    expect_figures(oracle, "greedy", 0x23, 13, 17);
    expect_figures(oracle, "lazy-greedy", 0x23, 13, 17);
    int32_t order[3];
    double gains[3];
    ASSERT_OK(dc_oracle_rank(oracle, (int32_t[]){0, 1, 5}, 3, order, gains));
    ck_assert(order[0] == 5 && order[1] == 0 && order[2] == 1);
    ck_assert(gains[0] == 8 && gains[1] == 3 && gains[2] == 2);
    dc_oracle_free(oracle);
}

START_TEST(cornuejols_fisher_and_nemhausers_greedy_gets_35_with_the_bound_36)
{
    const double profit[4][4] = {{0, 11, 6, 9}, {7, 0, 8, 2}, {7, 3, 0, 3}, {10, 9, 4, 0}};
    dc_oracle *oracle = profit_oracle(4, 4, (const double *)profit, 2);
    expect_figures(oracle, "greedy", 0x3, 35, 36);
    dc_oracle_free(oracle);
}

START_TEST(cost_benefit_greedy_escapes_the_trap_of_either_ranking)
{
    const double profit[2][3][3] = {{{10, 0, 0}, {0, 9, 0}, {0, 0, 9}},
                                    {{90, 0, 0}, {0, 10, 0}, {0, 0, 10}}};
    for (int i = 0; i < 2; i++) {
        dc_oracle *oracle = profit_oracle(3, 3, (const double *)profit[i], 0);
        task.rules = (rules){.at_most = 3, .row_count = 1, .rows = {{{10, 1, 1}, -INFINITY, 10}}};
        dc_solver *solver = solver_for(&task, oracle, "cost-benefit-greedy");
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_double_eq(dc_solver_value(solver), optimum_under(&task, &task.rules, NULL));
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}

static const char *const methods[] = {"greedy",        "lazy-greedy",        "cost-benefit-greedy",
                                      "double-greedy", "enumeration-greedy", "interchange",
                                      "dca-msfr:2"};

enum {
    METHODS = sizeof methods / sizeof *methods
};

/* Some sets, the empty one among them, leave a client with no site. */
START_TEST(bounds_hold_where_small_sets_have_no_value)
{
    random_source random = {3};
    for (int32_t seed = 0; seed < CASES(1500); seed++) {
        random_trial(&task, seed, 9);
        uint32_t needed[] = {UINT32_MAX, (uint32_t)random_bits(&random) | 1U};
        for (uint32_t set = 0; set < 1U << task.n; set++) {
            if ((set & needed[seed % 2]) == 0) {
                task.values[set] = task.sense == DC_MAXIMIZE ? -INFINITY : INFINITY;
            }
        }
        dc_oracle *oracle = table_oracle(&task, true);
        for (int i = 0; i < METHODS; i++) {
            dc_solver *solver = solver_for(&task, oracle, methods[i]);
            ASSERT_OK(dc_solver_run(solver));
            judge_moment(&task, solver, optimum_under(&task, &task.rules, NULL));
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
}

START_TEST(a_gain_that_grows_leaves_a_set_and_a_witness_but_no_bound)
{
    task = (trial){.n = 6, .rules = {.at_most = 4}};
    for (uint32_t set = 0; set < 1U << task.n; set++) {
        task.values[set] = pow(__builtin_popcount(set), 2);
    }
    dc_oracle *oracle = table_oracle(&task, false);
    for (int i = 0; i < METHODS; i++) {
        dc_solver *solver = solver_for(&task, oracle, methods[i]);
        bool exact = strncmp(methods[i], "dca", 3) == 0;
        ck_assert_int_eq(dc_solver_run(solver), exact ? DC_ERROR_NOT_SUBMODULAR : DC_OK);
        ck_assert(exact || (dc_solver_state(solver) == DC_LIMIT && dc_solver_value(solver) == 16));
        ck_assert(dc_solver_bound(solver) == INFINITY);
        ck_assert_ptr_nonnull(strstr(dc_solver_note(solver, 0), "not submodular"));
        dc_interval *sets = NULL;
        int32_t element = -1;
        ASSERT_OK(dc_solver_witness(solver, &sets, &element));
        ck_assert(dc_interval_get(sets, element) == DC_OUT && dc_interval_count(sets, DC_FREE) > 0);
        dc_interval_free(sets);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}

static int32_t interrupting_value(void *user, const int32_t *items, int32_t count, double *value)
{
    dc_solver_interrupt(*(dc_solver **)user);
    *value = task.values[mask_of(items, count)];
    return 0;
}

static dc_solver *finished(const char *method, bool warm, bool interrupted)
{
    static dc_solver *victim;
    dc_oracle *oracle = NULL;
    dc_bounder *bounder = NULL;
    ASSERT_OK(dc_oracle_create(task.n, task.sense, interrupting_value, (void *)&victim, &oracle));
    dc_solver *solver = solver_for(&task, oracle, method);
    if (warm) {
        ASSERT_OK(dc_bounder_create(oracle, "warm-start", &bounder));
        ASSERT_OK(dc_solver_add_bounder(solver, bounder));
    }
    victim = interrupted ? solver : NULL;
    do {
        ASSERT_OK(dc_solver_run(solver));
    } while (dc_solver_state(solver) == DC_INTERRUPTED);
    victim = NULL;
    dc_bounder_free(bounder);
    dc_oracle_free(oracle);
    return solver;
}

START_TEST(a_pause_after_every_value_changes_nothing)
{
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        random_trial(&task, seed, 10);
        if (seed % 10 == 0) {
            hard_trial(&task, seed, 11);
        }
        for (int i = 0; i <= METHODS; i++) {
            const char *method = i < METHODS ? methods[i] : "dc1999";
            dc_solver *whole = finished(method, i == METHODS, false);
            dc_solver *cut = finished(method, i == METHODS, true);
            judge_moment(&task, cut, optimum_under(&task, &task.rules, NULL));
            ck_assert_msg(dc_solver_value(whole) == dc_solver_value(cut) &&
                              dc_solver_bound(whole) == dc_solver_bound(cut) &&
                              statistic_of(whole, "nodes") == statistic_of(cut, "nodes"),
                          "seed %d, %s", seed, method);
            dc_solver_free(whole);
            dc_solver_free(cut);
        }
    }
}

TEST_SUITE("heuristic examples", nemhauser_and_wolseys_greedy_gets_13_with_the_bound_17,
           cornuejols_fisher_and_nemhausers_greedy_gets_35_with_the_bound_36,
           cost_benefit_greedy_escapes_the_trap_of_either_ranking,
           bounds_hold_where_small_sets_have_no_value,
           a_gain_that_grows_leaves_a_set_and_a_witness_but_no_bound,
           a_pause_after_every_value_changes_nothing)
