/* Every method of quadratic assignment, against all permutations. */
#include "support/referee.h"
#include "support/tunings.h"

#include <math.h>

enum {
    MOST = 7,
    CELLS = MOST * MOST
};

typedef struct instance {
    int32_t seed;
    int32_t n;
    bool is_general;
    double flows[CELLS];
    double distances[CELLS];
    double linear[CELLS];
    double general[CELLS * CELLS];
    int32_t fixed[CELLS];
    double weights[CELLS];
    double budget;
} instance;

static const char *const methods[] = {"auto", "gilmore-lawler", "leveling"};

/* Ties, both signs, fractions, a few huge entries, and a large offset. */
static double random_entry(random_source *random, int32_t style)
{
    switch (style) {
    case 0:
        return random_below(random, 2);
    case 1:
        return random_below(random, 41) - 20;
    case 2:
        return random_fraction(random) * 1e-3;
    case 3:
        return random_below(random, 12) == 0 ? 1e5 : random_below(random, 5);
    default:
        return 1e4 + random_below(random, 30);
    }
}

/* A ring, or a grid of two columns. */
static void make_symmetric(double *matrix, int32_t n, bool ring)
{
    for (int32_t i = 0; i < n; i++) {
        for (int32_t k = 0; k < n; k++) {
            int32_t across = i / 2 - k / 2;
            matrix[i * n + k] =
                ring ? fmin((i - k + n) % n, (k - i + n) % n) : fabs((double)across) + (i + k) % 2;
        }
    }
}

static void make_instance(instance *task, int32_t seed)
{
    random_source random = {(uint64_t)seed};
    int32_t n = 1 + random_below(&random, 3 * MOST);
    n = n > MOST ? MOST - n % 3 : n;
    *task = (instance){.seed = seed, .n = n, .is_general = seed % 4 == 0, .budget = INFINITY};
    int32_t style = random_below(&random, 5);
    bool has_linear = random_below(&random, 3) == 0;
    int32_t rarity = (const int32_t[]){0, 0, 3, 30}[random_below(&random, 4)];
    for (int32_t cell = 0; cell < n * n; cell++) {
        task->flows[cell] = random_entry(&random, style);
        task->distances[cell] = random_entry(&random, style);
        task->linear[cell] = has_linear ? random_entry(&random, style) : 0;
        task->weights[cell] = random_below(&random, 10);
        task->fixed[cell] = rarity > 0 && random_below(&random, rarity) == 0 ? DC_OUT : DC_FREE;
    }
    for (int32_t pair = 0; task->is_general && pair < n * n * n * n; pair++) {
        task->general[pair] = random_entry(&random, style);
    }
    if (random_below(&random, 2) == 0) {
        make_symmetric(task->distances, n, random_below(&random, 2) == 0);
    }
    if (random_below(&random, 3) == 0) {
        make_symmetric(task->flows, n, random_below(&random, 2) == 0);
    }
    while (random_below(&random, 5) == 0) {
        task->fixed[random_below(&random, n * n)] = DC_IN;
    }
    if (random_below(&random, 5) == 0) {
        task->budget = 3 * n;
    }
}

/* INFINITY if the permutation breaks a constraint. */
static double cost_of(const instance *task, const int32_t *location)
{
    int32_t n = task->n;
    double cost = 0;
    double spent = 0;
    for (int32_t i = 0; i < n; i++) {
        int32_t element = i * n + location[i];
        spent += task->weights[element];
        cost += task->is_general ? 0 : task->linear[element];
        for (int32_t k = 0; k < n; k++) {
            if (task->fixed[i * n + k] == (k == location[i] ? DC_OUT : DC_IN)) {
                return INFINITY;
            }
            cost += task->is_general
                        ? task->general[element * n * n + k * n + location[k]]
                        : task->flows[i * n + k] * task->distances[location[i] * n + location[k]];
        }
    }
    return spent <= task->budget ? cost : INFINITY;
}

static double enumerate(const instance *task, int32_t *best_items)
{
    int32_t location[MOST] = {0, 1, 2, 3, 4, 5, 6};
    int32_t counter[MOST + 1] = {0};
    double best = INFINITY;
    for (int32_t level = 0; level < task->n;) { /* Heap's algorithm */
        double cost = cost_of(task, location);
        for (int32_t i = 0; cost < best && i < task->n; i++) {
            best_items[i] = i * task->n + location[i];
        }
        best = fmin(best, cost);
        for (level = 1; level < task->n && counter[level] == level; level++) {
            counter[level] = 0;
        }
        if (level < task->n) {
            int32_t other = level % 2 == 0 ? 0 : counter[level];
            int32_t moved = location[other];
            location[other] = location[level];
            location[level] = moved;
            counter[level]++;
        }
    }
    return best;
}

static dc_solver *solver_of(const instance *task, const char *method, const char *bounder_name)
{
    dc_oracle *oracle = NULL;
    dc_solver *solver = NULL;
    ASSERT_OK(task->is_general ? dc_assignment_create_general(task->n, task->general, &oracle)
                               : dc_assignment_create(task->n, task->flows, task->distances,
                                                      task->linear, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    if (bounder_name != NULL) {
        dc_bounder *bounder = NULL;
        dc_brancher *brancher = NULL;
        ASSERT_OK(dc_bounder_create(oracle, bounder_name, &bounder));
        ASSERT_OK(dc_brancher_create(oracle, "suggested", &brancher));
        ASSERT_OK(dc_solver_add_bounder(solver, bounder));
        ASSERT_OK(dc_solver_set_brancher(solver, brancher));
        dc_bounder_free(bounder);
        dc_brancher_free(brancher);
    }
    dc_oracle_free(oracle);
    for (int32_t element = 0; element < task->n * task->n; element++) {
        ASSERT_OK(dc_solver_force(solver, &element, task->fixed[element] == DC_IN));
        ASSERT_OK(dc_solver_forbid(solver, &element, task->fixed[element] == DC_OUT));
    }
    if (task->budget < INFINITY) {
        ASSERT_OK(dc_solver_add_budget(solver, task->weights, task->budget));
    }
    return solver;
}

/* Judges every step, and frees the solver. */
static void judge(const instance *task, dc_solver *solver, double optimum, double accuracy)
{
    double slack = optimum < INFINITY ? 1e-9 * fabs(optimum) : 0;
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    do {
        finish_nodes(solver, 1);
        ck_assert_msg(dc_solver_bound(solver) <= optimum + slack, "seed %d: bound %.17g > %.17g",
                      task->seed, dc_solver_bound(solver), optimum);
    } while (dc_solver_state(solver) == DC_RUNNING);
    ck_assert_int_eq(dc_solver_state(solver) == DC_INFEASIBLE, optimum == INFINITY);
    if (optimum < INFINITY) {
        int32_t location[MOST];
        int32_t count = 0;
        ASSERT_OK(dc_solver_solution(solver, location, MOST, &count));
        ck_assert_int_eq(count, task->n);
        for (int32_t i = 0; i < count; i++) {
            location[i] -= i * task->n;
        }
        ck_assert(fabs(cost_of(task, location) - dc_solver_value(solver)) <= slack);
        ck_assert_msg(dc_solver_gap(solver) <= accuracy + slack, "seed %d", task->seed);
    }
    dc_solver_free(solver);
}

static double accuracy_for(int32_t turn, double optimum)
{
    return optimum < INFINITY ? (const double[]){0, 0.02, 0.3}[turn % 3] * fabs(optimum) : 0;
}

/* Without the tabu search, it is left to the bounds to keep the optimum. */
START_TEST(the_prices_of_a_budget_agree_with_enumeration)
{
    static instance task;
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        if (seed >= CASES(200)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        make_instance(&task, seed);
        task.budget = (2 + seed % 3) * task.n;
        int32_t best[MOST];
        double optimum = enumerate(&task, best);
        judge(&task, solver_of(&task, "auto", NULL), optimum, 0);
        judge(&task, solver_of(&task, "custom", "dual-ascent"), optimum, 0);
        judge(&task, solver_of(&task, "custom", "gilmore-lawler"), optimum, 0);
    }
    restore_tuning();
}

START_TEST(each_method_meets_each_accuracy)
{
    static instance task;
    for (int32_t seed = 0; seed < CASES(300); seed++) {
        if (seed >= CASES(200)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        make_instance(&task, seed);
        int32_t best[MOST];
        double optimum = enumerate(&task, best);
        for (int32_t i = 0; i < 3; i++) {
            judge(&task, solver_of(&task, methods[i], NULL), optimum,
                  accuracy_for(seed + i, optimum));
        }
    }
    restore_tuning();
}
END_TEST

/* Without tabu search the optimum is seldom known early, so a rule that cut it off would show. */
START_TEST(no_bounder_cuts_off_the_optimum)
{
    static instance task;
    for (int32_t seed = 1000; seed < 1000 + CASES(900); seed++) {
        if (seed >= 1000 + CASES(600)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        make_instance(&task, seed);
        int32_t best[MOST];
        double optimum = enumerate(&task, best);
        for (int32_t i = 0; i < 3; i++) {
            dc_solver *solver = solver_of(&task, "custom", i == 0 ? "dual-ascent" : methods[i]);
            if (seed % 5 == 0 && optimum < INFINITY) {
                ASSERT_OK(dc_solver_watch(solver, best, task.n));
            }
            judge(&task, solver, optimum, seed % 2 == 0 ? 0 : accuracy_for(seed + i, optimum));
        }
    }
    restore_tuning();
}
END_TEST

START_TEST(threads_agree_with_enumeration)
{
    static instance task;
    for (int32_t seed = 2000; seed < 2000 + CASES(60); seed++) {
        make_instance(&task, seed);
        int32_t best[MOST];
        double optimum = enumerate(&task, best);
        dc_solver *solver = solver_of(&task, methods[seed % 3], NULL);
        ASSERT_OK(dc_solver_set_number(solver, "threads", 3));
        ASSERT_OK(dc_solver_run(solver));
        double value = dc_solver_value(solver);
        ck_assert(value == optimum || fabs(value - optimum) <= 1e-9 * fabs(value));
        dc_solver_free(solver);
    }
}
END_TEST

TEST_SUITE("quadratic assignment", each_method_meets_each_accuracy,
           the_prices_of_a_budget_agree_with_enumeration, no_bounder_cuts_off_the_optimum,
           threads_agree_with_enumeration)
