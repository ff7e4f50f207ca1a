/* The searches by gains against enumeration: few-picks, lazy's small subtrees, and the handover. */
#include "instances.h"

#include <dc/selection.h>

enum {
    MEDIUM_SITES = 19,
    MEDIUM_CLIENTS = 32
};

static trial task;
static instance data;

static dc_solver *with_bounder(dc_solver *solver, dc_oracle *oracle, const char *name)
{
    dc_bounder *bounder = NULL;
    dc_brancher *brancher = NULL;
    ASSERT_OK(dc_solver_set_text(solver, "method", "custom"));
    ASSERT_OK(dc_bounder_create(oracle, name, &bounder));
    ASSERT_OK(dc_brancher_create(oracle, "suggested", &brancher));
    ASSERT_OK(dc_solver_add_bounder(solver, bounder));
    ASSERT_OK(dc_solver_set_brancher(solver, brancher));
    dc_bounder_free(bounder);
    dc_brancher_free(brancher);
    return solver;
}

START_TEST(subtrees_of_any_size_agree_with_enumeration)
{
    const char *const names[] = {"few-picks", "few-picks:0", "few-picks:17"};
    for (int32_t seed = 0; seed < CASES(1500); seed++) {
        random_instance(&data, &task, seed);
        /* Only a few cases should be left to `lazy`. */
        for (int32_t site = 0; seed % 7 != 0 && site < data.sites; site++) {
            data.fixed[site] = seed % 7 == 1 ? -fabs(data.fixed[site]) : 0;
        }
        task.rules.row_count = seed % 11 == 0 ? task.rules.row_count : 0;
        if (seed % 5 < 3 && task.rules.at_least < data.sites / 2) {
            task.rules.at_most = data.sites / 2;
        }
        tabulate(&data, &task);
        dc_oracle *oracle = oracle_of(&data);
        judge_bounder(&task, oracle, names[seed % 3]);
        for (int32_t share = 0; share < 2; share++) {
            dc_solver *solver =
                with_bounder(solver_for(&task, oracle, "custom"), oracle, names[seed % 3]);
            ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", share * 0.05));
            judge_solver(&task, solver);
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
}

/* Too large for a table of values, but large enough for a search of many nodes. */
typedef struct medium {
    double costs[MEDIUM_SITES][MEDIUM_CLIENTS];
    double fixed[MEDIUM_SITES];
    int32_t at_least;
    int32_t at_most;
    double optimum;
    uint32_t best;
} medium;

/* NOLINTNEXTLINE(misc-no-recursion): a level for each site of the set. */
static void enumerate(medium *own, uint32_t set, int32_t next, const double *paid, double fixed)
{
    int32_t size = __builtin_popcount(set);
    double total = fixed;
    for (int32_t client = 0; client < MEDIUM_CLIENTS; client++) {
        total += paid[client];
    }
    if (size >= own->at_least && total < own->optimum) {
        own->optimum = total;
        own->best = set;
    }
    int32_t end = MEDIUM_SITES - (size + 1 < own->at_least ? own->at_least - size - 1 : 0);
    for (int32_t site = next; size < own->at_most && site < end; site++) {
        double lower[MEDIUM_CLIENTS];
        for (int32_t client = 0; client < MEDIUM_CLIENTS; client++) {
            double cost = own->costs[site][client];
            lower[client] = cost < paid[client] ? cost : paid[client];
        }
        enumerate(own, set | 1U << site, site + 1, lower, fixed + own->fixed[site]);
    }
}

/* With ties, sites that cost something, and sizes near either end. */
static dc_oracle *random_medium(medium *own, int32_t seed)
{
    random_source random = {(uint64_t)seed};
    int32_t levels = seed % 3 == 0 ? 8 : 0;
    double paid[MEDIUM_CLIENTS];
    for (int32_t site = 0; site < MEDIUM_SITES; site++) {
        own->fixed[site] = seed % 4 < 2 ? 0 : draw_cost(&random, levels) / 2;
        for (int32_t client = 0; client < MEDIUM_CLIENTS; client++) {
            own->costs[site][client] = draw_cost(&random, levels);
            paid[client] = INFINITY;
        }
    }
    own->at_most = seed % 5 == 4 ? MEDIUM_SITES - 6 : 6;
    own->at_least = own->at_most - (seed % 2 == 0 ? 0 : 2);
    own->optimum = INFINITY;
    enumerate(own, 0, 0, paid, 0);
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create(MEDIUM_CLIENTS, MEDIUM_SITES, DC_COLUMN_MAJOR, NULL, NULL,
                                 (const double *)own->costs, own->fixed, NULL, &oracle));
    return oracle;
}

static void judge_medium(const medium *own, dc_oracle *oracle, const char *name, double accuracy)
{
    dc_solver *solver = NULL;
    int32_t best[MEDIUM_SITES];
    int32_t count = 0;
    for (int32_t site = 0; site < MEDIUM_SITES; site++) {
        best[count] = site;
        count += (int32_t)(own->best >> site & 1);
    }
    ASSERT_OK(dc_solver_create(oracle, &solver));
    with_bounder(solver, oracle, name);
    ASSERT_OK(dc_solver_set_size(solver, own->at_least, own->at_most));
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    ASSERT_OK(dc_solver_watch(solver, best, count));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_double_le(dc_solver_bound(solver), own->optimum + 1e-9);
    ck_assert_double_ge(dc_solver_value(solver), own->optimum - 1e-9);
    ck_assert_double_le(dc_solver_value(solver), dc_solver_bound(solver) + accuracy + 1e-7);
    dc_solver_free(solver);
}

START_TEST(long_searches_by_gains_agree_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(by_patience(60, 2000)); seed++) {
        medium own;
        dc_oracle *oracle = random_medium(&own, seed);
        judge_medium(&own, oracle, "lazy", seed % 7 == 6);
        judge_medium(&own, oracle, "few-picks:19", seed % 7 == 6);
        dc_oracle_free(oracle);
    }
}

/* One client in six for each site. With `heavy`, each site also has a client of its own, whose
   weight dwarfs the others' and is the same for all. */
static dc_oracle *random_coverage(int32_t clients, int32_t sites, double heavy)
{
    static double entries[200 * 80];
    static double weights[200];
    random_source random = {5};
    for (int32_t client = 0; client < clients; client++) {
        bool owned = heavy > 0 && client < sites;
        weights[client] = owned ? heavy : random_fraction(&random);
        for (int32_t site = 0; site < sites; site++) {
            entries[client * sites + site] = owned ? site == client : random_below(&random, 6) == 0;
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(
        dc_coverage_create(clients, sites, DC_ROW_MAJOR, NULL, NULL, entries, weights, &oracle));
    return oracle;
}

static int32_t count_few_picks(void *user, int32_t kind, const char *rule, int32_t element,
                               int32_t side, double amount)
{
    (void)kind, (void)element, (void)side, (void)amount;
    *(int64_t *)user += strcmp(rule, "few-picks") == 0;
    return 0;
}

static dc_solver *solver_of_size(dc_oracle *oracle, int32_t size)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, size, size));
    return solver;
}

/* Frees the solver. */
static double optimum_by(dc_solver *solver)
{
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    double value = dc_solver_value(solver);
    dc_solver_free(solver);
    return value;
}

START_TEST(auto_hands_random_coverage_to_few_picks_on_any_vector_unit)
{
    skip_missing_vector_units();
    const char *const units[] = {"portable", "avx2", "avx512"};
    dc_oracle *oracle = random_coverage(120, 70, 0);
    double optimum = optimum_by(with_bounder(solver_of_size(oracle, 6), oracle, "lazy"));
    int64_t events[3] = {0};
    for (int32_t unit = 0; unit < 3; unit++) {
        dc_solver *solver = solver_of_size(oracle, 6);
        ASSERT_OK(dc_solver_set_text(solver, "vector_unit", units[unit]));
        ASSERT_OK(dc_solver_on_event(solver, count_few_picks, &events[unit]));
        ck_assert_double_eq_tol(optimum_by(solver), optimum, 1e-9);
        ck_assert(events[unit] > 0 && events[unit] == events[0]);
    }
    dc_oracle_free(oracle);
}

START_TEST(a_table_too_coarse_to_tell_sets_apart_is_given_up)
{
    dc_oracle *oracle = random_coverage(100, 50, 1e8);
    double optimum = optimum_by(with_bounder(solver_of_size(oracle, 5), oracle, "lazy"));
    dc_solver *solver = with_bounder(solver_of_size(oracle, 5), oracle, "few-picks");
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_double_eq_tol(dc_solver_value(solver), optimum, 0.1);
    ck_assert_double_lt(statistic_of(solver, "evaluations"), 2118760 / 4.0); /* 5 among 50 */
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}

TEST_SUITE("few picks", subtrees_of_any_size_agree_with_enumeration,
           long_searches_by_gains_agree_with_enumeration,
           auto_hands_random_coverage_to_few_picks_on_any_vector_unit,
           a_table_too_coarse_to_tell_sets_apart_is_given_up)
