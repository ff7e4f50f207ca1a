/* The travelling salesperson against enumeration and the chapter's examples. */
#include "support/referee.h"
#include "support/tunings.h"

#include <math.h>

enum {
    MOST = 9
};

static const char *const METHODS[] = {"auto", "dca-atsp", "assignment", "one-tree"};

typedef struct instance {
    int32_t n;
    double costs[MOST * MOST];
    dc_oracle *oracle;
    int32_t side[MOST * MOST]; /* by element */
    int32_t forced_count;
    int32_t rule_count;
    struct {
        double coefficients[MOST * MOST];
        double lower;
        double upper;
    } rules[2];
    trial *table; /* if not null, enumeration fills it */
} instance;

/* Ties, negative and fractional costs, missing arcs, and cities that are copies of others. */
static void draw(instance *made, random_source *random, int32_t n, bool symmetric)
{
    static const int32_t ranges[] = {2, 6, 100, 100000};
    int32_t range = ranges[random_below(random, 4)];
    double scale = random_below(random, 3) == 0 ? random_fraction(random) + 1e-3 : 1;
    int32_t shift = random_below(random, 4) == 0 ? range / 2 : 0;
    double missing = random_below(random, 3) == 0 ? 0.3 : 0;
    int32_t kinds = random_below(random, 3) == 0 ? (n + 2) / 2 : n;
    *made = (instance){.n = n};
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to < n; to++) {
            double cost = random_fraction(random) < missing
                              ? INFINITY
                              : scale * (random_below(random, range) - shift);
            made->costs[from * n + to] = from >= kinds || to >= kinds
                                             ? made->costs[from % kinds * n + to % kinds]
                                         : symmetric && to < from ? made->costs[to * n + from]
                                                                  : cost;
        }
    }
    for (int32_t element = 0; element < MOST * MOST; element++) {
        made->side[element] = DC_FREE;
    }
    ASSERT_OK(dc_tour_create(n, made->costs, &made->oracle));
}

static double length_of(const instance *made, const int32_t *cities)
{
    int32_t items[MOST];
    ASSERT_OK(dc_tour_items(made->oracle, cities, items));
    double length = 0;
    int32_t forced = 0;
    for (int32_t i = 0; made->n > 1 && i < made->n; i++) {
        length += made->costs[cities[i] * made->n + cities[(i + 1) % made->n]];
        length += made->side[items[i]] == DC_OUT ? INFINITY : 0;
        forced += made->side[items[i]] == DC_IN;
    }
    for (int32_t rule = 0; rule < made->rule_count; rule++) {
        double sum = 0;
        for (int32_t i = 0; i < made->n; i++) {
            sum += made->rules[rule].coefficients[items[i]];
        }
        length += sum < made->rules[rule].lower || sum > made->rules[rule].upper ? INFINITY : 0;
    }
    if (made->table != NULL) {
        made->table->values[mask_of(items, made->n > 1 ? made->n : 0)] = length;
    }
    return forced == made->forced_count ? length : INFINITY;
}

/* Visits every order from city 0, each numbered in the factorial base. */
static double shortest(const instance *made)
{
    int32_t orders = 1;
    for (int32_t i = 1; i < made->n; i++) {
        orders *= i;
    }
    double best = INFINITY;
    for (int32_t number = 0; number < orders; number++) {
        int32_t cities[MOST] = {0};
        for (int32_t city = 1, rest = number; city < made->n; rest /= city, city++) {
            cities[city] = cities[1 + rest % city];
            cities[1 + rest % city] = city;
        }
        best = fmin(best, length_of(made, cities));
    }
    return best;
}

START_TEST(every_method_and_part_passes_the_referee)
{
    bool has_clp = has_clp_for("subtour-lp");
    static trial task;
    for (int32_t seed = 0; seed < CASES(200); seed++) {
        random_source random = {(uint64_t)seed};
        instance made;
        draw(&made, &random, 2 + (seed + 2) % 4, seed % 4 == 1 || seed % 8 == 2);
        task.seed = seed;
        task.n = dc_oracle_size(made.oracle);
        task.sense = DC_MINIMIZE;
        if (task.n <= REFEREE_MAX_N) {
            for (uint32_t set = 0; set < 1U << (uint32_t)task.n; set++) {
                task.values[set] = INFINITY;
            }
            made.table = &task;
            shortest(&made);
            task.rules = seed % 3 == 0 ? no_rules(task.n) : random_rules(&random, task.n);
            for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
                judge_method(&task, made.oracle, METHODS[i], &random);
            }
            judge_reducer(&task, made.oracle, "degrees", 0);
            judge_bounder(&task, made.oracle, "patching");
            judge_bounder(&task, made.oracle, "assignment");
            judge_bounder(&task, made.oracle, "one-tree");
            if (has_clp) {
                judge_bounder(&task, made.oracle, "subtour-lp");
            }
        }
        dc_oracle_free(made.oracle);
    }
}
END_TEST

static dc_solver *solved(const instance *made, const char *method, double accuracy)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(made->oracle, &solver));
    ASSERT_OK(dc_solver_set_text(solver, "method", method));
    ASSERT_OK(dc_solver_set_number(solver, "accuracy", accuracy));
    for (int32_t element = 0; element < dc_oracle_size(made->oracle); element++) {
        if (made->side[element] != DC_FREE) {
            ASSERT_OK((made->side[element] == DC_IN ? dc_solver_force
                                                    : dc_solver_forbid)(solver, &element, 1));
        }
    }
    for (int32_t rule = 0; rule < made->rule_count; rule++) {
        ASSERT_OK(dc_solver_add_constraint(solver, NULL, made->rules[rule].coefficients,
                                           dc_oracle_size(made->oracle), made->rules[rule].lower,
                                           made->rules[rule].upper));
    }
    ASSERT_OK(dc_solver_run(solver));
    return solver;
}

static void assert_solves(const instance *made, const char *method, double accuracy, double optimum)
{
    dc_solver *solver = solved(made, method, accuracy);
    ck_assert_int_eq(dc_solver_state(solver) == DC_INFEASIBLE, optimum == INFINITY);
    if (optimum < INFINITY) {
        double slack = 1e-9 * (1 + fabs(optimum));
        int32_t items[MOST];
        int32_t cities[MOST];
        int32_t count = 0;
        ASSERT_OK(dc_solver_solution(solver, items, MOST, &count));
        ASSERT_OK(dc_tour_order(made->oracle, items, count, cities));
        ck_assert_double_eq_tol(length_of(made, cities), dc_solver_value(solver), slack);
        ck_assert_double_le(dc_solver_bound(solver), optimum + slack);
        ck_assert_double_le(dc_solver_value(solver), dc_solver_bound(solver) + accuracy + slack);
    }
    dc_solver_free(solver);
}

START_TEST(tours_of_one_to_nine_cities_agree_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(700); seed++) {
        random_source random = {(uint64_t)seed};
        if (seed >= CASES(450)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        instance made;
        draw(&made, &random, 1 + seed % MOST, seed % 2 == 0);
        for (int32_t element = 0; seed % 5 < 2 && element < dc_oracle_size(made.oracle);
             element++) {
            int32_t lot = random_below(&random, 30);
            made.side[element] = lot == 0 ? DC_IN : lot < 6 ? DC_OUT : DC_FREE;
            made.forced_count += lot == 0;
        }
        double optimum = shortest(&made);
        double size = optimum < INFINITY ? fabs(optimum) : 1;
        for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
            assert_solves(&made, METHODS[i], 0, optimum);
            assert_solves(&made, METHODS[i], 0.05 * size, optimum);
            assert_solves(&made, METHODS[i], 0.5 * size, optimum);
        }
        dc_oracle_free(made.oracle);
    }
    restore_tuning();
}
END_TEST

/* Budgets, floors and equations near the sum of an average tour, some with both signs. */
static void draw_rules(instance *made, random_source *random)
{
    made->rule_count = 1 + random_below(random, 2);
    for (int32_t rule = 0; rule < made->rule_count; rule++) {
        int32_t range = random_below(random, 2) == 0 ? 2 : 10;
        int32_t shift = random_below(random, 2) * range / 2;
        for (int32_t element = 0; element < MOST * MOST; element++) {
            made->rules[rule].coefficients[element] = random_below(random, range) - shift;
        }
        double limit =
            floor(made->n * ((0.25 + random_fraction(random) / 2) * (range - 1) - shift));
        int32_t kind = random_below(random, 3);
        made->rules[rule].lower = kind == 0 ? -INFINITY : limit;
        made->rules[rule].upper = kind == 1 ? INFINITY : limit;
    }
}

START_TEST(tours_under_constraints_agree_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(400); seed++) {
        random_source random = {(uint64_t)seed};
        if (seed >= CASES(250)) {
            lower_thresholds(&(random_source){(uint64_t)seed});
        }
        /* Without kicks, more optima are left for the bounds to lose. */
        ck_assert(seed % 4 == 0 || tune("tour_most_kicks=0"));
        instance made;
        draw(&made, &random, 6 + seed % 3, seed % 2 == 0);
        draw_rules(&made, &random);
        double optimum = shortest(&made);
        for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
            assert_solves(&made, METHODS[i], 0, optimum);
        }
        dc_oracle_free(made.oracle);
        restore_tuning();
    }
}
END_TEST

START_TEST(each_method_proves_a_tour_within_a_tight_budget)
{
    enum {
        CITIES = 20,
        ARCS = CITIES * CITIES
    };
    double costs[ARCS];
    double times[ARCS];
    random_source random = {1};
    for (int32_t arc = 0; arc < ARCS; arc++) {
        costs[arc] = 1 + random_below(&random, 99);
        times[arc] = 1 + random_below(&random, 99);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_tour_create(CITIES, costs, &oracle));
    for (size_t i = 0; i < sizeof METHODS / sizeof *METHODS; i++) {
        dc_solver *solver = NULL;
        ASSERT_OK(dc_solver_create(oracle, &solver));
        ASSERT_OK(dc_solver_set_text(solver, "method", METHODS[i]));
        ASSERT_OK(dc_solver_add_constraint(solver, NULL, times, ARCS - CITIES, -INFINITY, 400));
        finish_nodes(solver, 1);
        ck_assert(strcmp(METHODS[i], "dca-atsp") == 0 || dc_solver_value(solver) < INFINITY);
        finish_nodes(solver, 20000);
        ck_assert_int_eq(dc_solver_state(solver), DC_OPTIMAL);
        dc_solver_free(solver);
    }
    dc_oracle_free(oracle);
}
END_TEST

/* Few arcs join the even cities to the odd ones, so their cut is shorter in its crossing form. The
   bounder runs alone, as a method's heuristics would leave the program little to do. */
START_TEST(the_subtour_bound_holds_on_the_paths_of_large_programs)
{
    bool has_clp = has_clp_for("subtour-lp");
    for (int32_t seed = 0; has_clp && seed < CASES(200); seed++) {
        random_source random = {(uint64_t)seed};
        instance made;
        int32_t n = 7 + seed % 2;
        lower_thresholds(&random);
        draw(&made, &random, n, seed % 4 < 2);
        dc_oracle_free(made.oracle);
        for (int32_t arc = 0; arc < n * n; arc++) {
            int32_t apart = arc / n - arc % n;
            bool is_bridge = (apart == 1 || apart == -1) && arc / n + arc % n < 8;
            made.costs[arc] += apart % 2 == 0 ? 0 : is_bridge ? 1e5 : INFINITY;
        }
        ASSERT_OK(dc_tour_create(n, made.costs, &made.oracle));
        dc_bounder *bounder = NULL;
        dc_interval *all = NULL;
        double bound = NAN;
        ASSERT_OK(dc_interval_create(dc_oracle_size(made.oracle), &all));
        ASSERT_OK(dc_bounder_create(made.oracle, "subtour-lp", &bounder));
        ASSERT_OK(dc_bounder_apply(bounder, all, &bound));
        double optimum = shortest(&made);
        ck_assert_msg(bound <= optimum + 1e-9 * fabs(optimum), "seed %d", seed);
        assert_solves(&made, "subtour-lp", 0, optimum);
        dc_bounder_free(bounder);
        dc_interval_free(all);
        dc_oracle_free(made.oracle);
    }
    restore_tuning();
}
END_TEST

/* The figures are the assignment's cost, the patched tour's length and the optimum. */
static void assert_example(int32_t n, const double *costs, const double *figures)
{
    instance made = {.n = n};
    memcpy(made.costs, costs, (size_t)n * (size_t)n * sizeof *costs);
    for (int32_t element = 0; element < MOST * MOST; element++) {
        made.side[element] = DC_FREE;
    }
    ASSERT_OK(dc_tour_create(n, costs, &made.oracle));
    dc_solver *solver = solved(&made, "dca-atsp", figures[1] - figures[0]);
    ck_assert_double_eq(statistic_of(solver, "nodes"), 1);
    ck_assert_double_eq(dc_solver_bound(solver), figures[0]);
    ck_assert_double_eq(dc_solver_value(solver), figures[1]);
    dc_solver_free(solver);
    assert_solves(&made, "dca-atsp", 0, figures[2]);
    ck_assert_double_eq(shortest(&made), figures[2]);
    dc_oracle_free(made.oracle);
}

START_TEST(the_chapters_examples_give_its_figures)
{
    const double six[6][6] = {{0, 10, 16, 19, 25, 22}, {19, 0, 10, 13, 13, 10},
                              {10, 28, 0, 22, 16, 13}, {19, 25, 13, 0, 10, 19},
                              {16, 22, 19, 13, 0, 11}, {13, 22, 15, 13, 10, 0}};
    const double eight[8][8] = {{0, 2, 11, 10, 8, 7, 6, 5},    {6, 0, 1, 8, 8, 4, 6, 7},
                                {5, 12, 0, 11, 8, 12, 3, 11},  {11, 9, 10, 0, 1, 9, 8, 10},
                                {11, 11, 9, 4, 0, 2, 10, 9},   {12, 8, 5, 2, 11, 0, 11, 9},
                                {10, 11, 12, 10, 9, 12, 0, 3}, {7, 10, 10, 10, 6, 3, 1, 0}};
    assert_example(6, (const double *)six, (double[]){64, 69, 66});
    assert_example(8, (const double *)eight, (double[]){17, 26, 26});
}
END_TEST

START_TEST(a_one_way_border_is_infeasible_at_the_root)
{
    enum {
        CITIES = 40
    };
    double costs[CITIES * CITIES];
    for (int32_t closed_side = 0; closed_side < 2; closed_side++) {
        for (int32_t arc = 0; arc < CITIES * CITIES; arc++) {
            bool closed = arc / CITIES % 2 == closed_side && arc % 2 != closed_side;
            costs[arc] = closed ? INFINITY : (double)(arc % 7);
        }
        dc_oracle *oracle = NULL;
        dc_solver *solver = NULL;
        ASSERT_OK(dc_tour_create(CITIES, costs, &oracle));
        ASSERT_OK(dc_solver_create(oracle, &solver));
        ASSERT_OK(dc_solver_set_text(solver, "method", "dca-atsp"));
        ASSERT_OK(dc_solver_set_number(solver, "node_limit", 2));
        ASSERT_OK(dc_solver_run(solver));
        ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
        dc_solver_free(solver);
        dc_oracle_free(oracle);
    }
}
END_TEST

START_TEST(bad_costs_and_sets_that_are_no_tours_are_refused)
{
    dc_oracle *oracle = NULL;
    ASSERT_FAILS(dc_tour_create(0, NULL, &oracle), DC_ERROR_ARGUMENT, "1 to 5000 cities");
    ASSERT_FAILS(dc_tour_create(2, (double[]){0, 1, NAN, 0}, &oracle), DC_ERROR_ARGUMENT,
                 "from city 1 to city 0");
    ASSERT_OK(dc_tour_create(4, (double[16]){NAN, 1}, &oracle));
    int32_t cities[4];
    const int32_t two_loops[] = {0, 3, 8, 11};
    ASSERT_FAILS(dc_tour_order(oracle, two_loops, 4, cities), DC_ERROR_ARGUMENT, "not one tour");
    ASSERT_FAILS(dc_tour_element(oracle, 2, 2, cities), DC_ERROR_ARGUMENT, "distinct");
    dc_oracle_free(oracle);
}
END_TEST

TEST_SUITE("tours", every_method_and_part_passes_the_referee,
           tours_of_one_to_nine_cities_agree_with_enumeration,
           tours_under_constraints_agree_with_enumeration,
           each_method_proves_a_tour_within_a_tight_budget,
           the_subtour_bound_holds_on_the_paths_of_large_programs,
           the_chapters_examples_give_its_figures, a_one_way_border_is_infeasible_at_the_root,
           bad_costs_and_sets_that_are_no_tours_are_refused)
