/* The symmetry rules of tours and assignments, with every optimum of an enumeration watched in
   turn. The watch must find no fault, and must leave the search as it is. */
#include "core/digest.h"
#include "referee.h"

#include <math.h>

enum {
    MOST = 8,
    MOST_ORDERS = 5040
};

typedef struct instance {
    int32_t seed;
    int32_t n;
    dc_oracle *oracle;
    const char *method;  /* or "custom", */
    const char *bounder; /* with this bounder */
    double optimum;
    int32_t optimum_count;
    int32_t optima[MOST_ORDERS][MOST];
} instance;

typedef struct outcome {
    uint64_t digest;
    double value;
    int32_t symmetry_fixings;
} outcome;

static int32_t note_event(void *user, int32_t kind, const char *rule, int32_t element, int32_t side,
                          double amount)
{
    (void)rule;
    outcome *seen = user;
    seen->digest = digest_nest(seen->digest, digest_entry(kind, element, side, 1) +
                                                 digest_entry(0, 0, 0, amount));
    seen->symmetry_fixings += kind == DC_EVENT_PRESERVED; /* no other rule here preserves */
    return 0;
}

static outcome solve(const instance *task, const int32_t *watched)
{
    outcome seen = {0};
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(task->oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", task->method));
    if (task->bounder != NULL) {
        dc_bounder *bounder = NULL;
        dc_brancher *brancher = NULL;
        ASSERT_OK(dc_bounder_create(task->oracle, task->bounder, &bounder));
        ASSERT_OK(dc_brancher_create(task->oracle, "suggested", &brancher));
        ASSERT_OK(dc_solver_add_bounder(solver, bounder));
        ASSERT_OK(dc_solver_set_brancher(solver, brancher));
        dc_bounder_free(bounder);
        dc_brancher_free(brancher);
    }
    ASSERT_OK(dc_solver_on_event(solver, note_event, &seen));
    if (watched != NULL) {
        ASSERT_OK(dc_solver_watch(solver, watched, task->n));
    }
    ck_assert_msg(dc_solver_run(solver) == DC_OK, "seed %d: %s", task->seed, dc_last_error());
    ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
    seen.value = dc_solver_value(solver);
    dc_solver_free(solver);
    return seen;
}

/* The order with this number in the factorial base, among those that keep the first `kept`. */
static bool write_order(int32_t number, int32_t kept, int32_t n, int32_t *order)
{
    order[0] = 0;
    for (int32_t i = kept; i < n; i++) {
        int32_t place = kept + number % (i + 1 - kept);
        number /= i + 1 - kept;
        order[i] = i;
        order[i] = order[place];
        order[place] = i;
    }
    return number == 0;
}

static void note_solution(instance *task, const int32_t *items, double cost)
{
    if (cost < task->optimum) {
        task->optimum = cost;
        task->optimum_count = 0;
    }
    if (cost == task->optimum) {
        memcpy(task->optima[task->optimum_count++], items, (size_t)task->n * sizeof *items);
    }
}

static void watch_each_optimum(const instance *task, outcome unwatched)
{
    ck_assert_msg(unwatched.value == task->optimum, "seed %d misses the optimum", task->seed);
    for (int32_t i = 0; i < task->optimum_count; i++) {
        ck_assert_msg(solve(task, task->optima[i]).digest == unwatched.digest,
                      "seed %d: the watch changed the search", task->seed);
    }
}

static void enumerate_tours(instance *task, const double *costs)
{
    int32_t n = task->n;
    int32_t cities[MOST];
    task->optimum = INFINITY;
    for (int32_t number = 0; write_order(number, 1, n, cities); number++) {
        int32_t items[MOST];
        double length = 0;
        for (int32_t i = 0; i < n; i++) {
            length += costs[cities[i] * n + cities[(i + 1) % n]];
        }
        ASSERT_OK(dc_tour_items(task->oracle, cities, items));
        note_solution(task, items, length);
    }
}

/* The subtour program of so few cities seldom needs a branching, so most draws are passed over. */
START_TEST(orbital_branching_keeps_an_image_of_each_shortest_tour)
{
    static instance task = {.n = MOST, .method = "subtour-lp"};
    if (!has_clp_for("subtour-lp")) {
        return;
    }
    int32_t reached = 0;
    for (task.seed = 0; task.seed < 3000 && reached < CASES(12); task.seed++) {
        random_source random = {(uint64_t)task.seed};
        int32_t kinds = 5 + random_below(&random, 2);
        double costs[MOST * MOST];
        for (int32_t arc = 0; arc < MOST * MOST; arc++) {
            int32_t original = arc / MOST % kinds * MOST + arc % MOST % kinds;
            costs[arc] = original < arc ? costs[original] : random_below(&random, 1000);
        }
        ASSERT_OK(dc_tour_create(MOST, costs, &task.oracle));
        outcome unwatched = solve(&task, NULL);
        if (unwatched.symmetry_fixings > 0) {
            enumerate_tours(&task, costs);
            watch_each_optimum(&task, unwatched);
            reached++;
        }
        dc_oracle_free(task.oracle);
    }
    ck_assert_int_eq(reached, CASES(12));
}

static void enumerate_assignments(instance *task, const double *flows, const double *distances)
{
    int32_t n = task->n;
    int32_t locations[MOST];
    task->optimum = INFINITY;
    for (int32_t number = 0; write_order(number, 0, n, locations); number++) {
        int32_t items[MOST];
        double cost = 0;
        for (int32_t i = 0; i < n; i++) {
            items[i] = i * n + locations[i];
            for (int32_t k = 0; k < n; k++) {
                cost += flows[i * n + k] * distances[locations[i] * n + locations[k]];
            }
        }
        note_solution(task, items, cost);
    }
}

/* Random entries, a ring, or copies of three indices. */
static void draw_matrix(random_source *random, int32_t shape, int32_t n, double *matrix)
{
    for (int32_t cell = 0; cell < n * n; cell++) {
        int32_t ahead = (cell / n - cell % n + n) % n;
        int32_t original = cell / n % 3 * n + cell % n % 3;
        matrix[cell] = shape == 1                      ? fmin(ahead, n - ahead)
                       : shape == 2 && original < cell ? matrix[original]
                                                       : random_below(random, 20);
    }
}

/* The bounders run without tabu search, which would find the optimum before any rule lost it. */
START_TEST(mirrored_placements_keep_an_image_of_each_cheapest_assignment)
{
    static const char *const bounders[] = {"gilmore-lawler", "leveling", "dual-ascent"};
    static instance task = {.method = "custom"};
    int32_t fixings[3] = {0};
    for (task.seed = 0; task.seed < 27 + CASES(54); task.seed++) {
        random_source random = {(uint64_t)task.seed};
        double flows[MOST * MOST];
        double distances[MOST * MOST];
        task.n = 5 + random_below(&random, 2) + (task.seed % 3 == 2);
        task.bounder = bounders[task.seed % 3];
        draw_matrix(&random, task.seed / 3 % 3, task.n, flows);
        draw_matrix(&random, task.seed / 9 % 3, task.n, distances);
        ASSERT_OK(dc_assignment_create(task.n, flows, distances, NULL, &task.oracle));
        outcome unwatched = solve(&task, NULL);
        enumerate_assignments(&task, flows, distances);
        watch_each_optimum(&task, unwatched);
        fixings[task.seed % 3] += unwatched.symmetry_fixings;
        dc_oracle_free(task.oracle);
    }
    ck_assert(fixings[0] > 0 && fixings[1] > 0 && fixings[2] > 0);
}

TEST_SUITE("symmetry", orbital_branching_keeps_an_image_of_each_shortest_tour,
           mirrored_placements_keep_an_image_of_each_cheapest_assignment)
