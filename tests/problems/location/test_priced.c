/* The bound and the heuristics for many points, on few points through lowered thresholds. */
#include "instances.h"
#include "polls.h"
#include "problems/location/heuristics/cells.h"
#include "problems/location/priced/pricing.h"
#include "tunings.h"

static trial task;
static instance data;

static const char *const METRICS[] = {"euclidean",         "euclidean-floor",
                                      "euclidean-nearest", "euclidean-ceiling",
                                      "great-circle",      "great-circle-mi-floor"};

/* On a grid or not, at any scale, with repeated points and weights of 0. */
static void draw_points(random_source *random, bool on_globe, double *points, int32_t count)
{
    static const double sides[2][4] = {{4, 30, 1e-7, 1e11}, {0.05, 3, 20, 90}};
    double side = sides[on_globe][random_below(random, 4)];
    bool on_grid = random_below(random, 2);
    for (int32_t i = 0; i < 2 * count; i++) {
        double share = on_grid ? random_below(random, 5) / 4.0 : random_fraction(random);
        points[i] = side * (2 * share - 1) * (1 + i % 2);
    }
}

static dc_oracle *random_points(int32_t seed, random_source *random)
{
    double points[2 * (MOST_CLIENTS + REFEREE_MAX_N)];
    const char *metric = METRICS[seed % 6];
    random_instance(&data, &task, seed / 6);
    draw_points(random, metric[0] == 'g', points, MOST_CLIENTS + REFEREE_MAX_N);
    const double *sites = &points[(size_t)2 * MOST_CLIENTS];
    if (random_below(random, 3) == 0) {
        data.clients = data.sites;
        sites = points;
    }
    dc_oracle *oracle = NULL;
    restore_tuning();
    ASSERT_OK(dc_location_create_points(data.clients, data.sites, metric, points, sites, NULL, NULL,
                                        &oracle));
    for (int32_t site = 0; site < data.sites; site++) {
        double column[MOST_CLIENTS];
        ASSERT_OK(dc_location_assign(oracle, &site, 1, NULL, column));
        for (int32_t client = 0; client < data.clients; client++) {
            data.costs[client * data.sites + site] = column[client];
        }
    }
    dc_oracle_free(oracle);
    tabulate(&data, &task);
    lower_thresholds(seed % 5 > 0 ? NULL : random);
    tuning.location_many_point_pairs = 0;
    ASSERT_OK(dc_location_create_points(data.clients, data.sites, metric, points, sites, data.fixed,
                                        data.weights, &oracle));
    return oracle;
}

START_TEST(the_priced_bound_agrees_with_enumeration)
{
    for (int32_t seed = 0; seed < by_patience(CASES(300), 8000); seed++) {
        random_source random = {(uint64_t)seed};
        dc_oracle *oracle = random_points(seed, &random);
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

enum {
    POINTS = 300
};

static dc_oracle *many_points(int32_t seed, random_source *random)
{
    static double points[2 * POINTS];
    static double weights[POINTS];
    draw_points(random, METRICS[seed % 6][0] == 'g', points, POINTS);
    for (int32_t i = 0; i < POINTS; i++) {
        weights[i] = random_below(random, 4);
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create_points(POINTS, POINTS, METRICS[seed % 6], points, NULL, NULL,
                                        weights, &oracle));
    return oracle;
}

START_TEST(no_site_saves_more_than_its_plane_says)
{
    for (int32_t seed = 0; seed < CASES(120); seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(NULL);
        tuning.location_plane_spread = 2 * random_fraction(&random);
        dc_oracle *oracle = many_points(seed, &random);
        const location *problem = (const location *)oracle;
        const tree_point *points = problem->space->site_tree.points;
        search_node *node = NULL;
        pricing *prices = NULL;
        discs *clients = NULL;
        ASSERT_OK(node_create(oracle, NULL, &node));
        ASSERT_OK(node_workspace(node, &pricing_type, &prices));
        ASSERT_OK(node_workspace(node, &discs_type, &clients));
        float levels[POINTS];
        for (int32_t i = 0; i < POINTS; i++) {
            levels[i] = (float)(0.4 * problem->most[points[i].index] * random_fraction(&random));
        }
        discs_set_levels(clients, levels, 1);
        ASSERT_OK(price_sites(prices, node, -INFINITY, seed % 12 < 6 ? INFINITY : -INFINITY, 1));
        for (int32_t site = 0; site < POINTS; site++) {
            double saving = 0;
            for (int32_t i = 0; i < POINTS; i++) {
                double cost = geometry_cost(problem->space, points[i].index, points[site].index);
                saving += greater(levels[i] - cost, 0);
            }
            ck_assert_double_ge(prices->gains[site], saving);
            ck_assert(seed % 12 < 6 || problem->space->diameter > 0 ||
                      prices->gains[site] <= saving + 1e-11 * (1 + clients->total));
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

static double value_of(const cells *plan, const dc_oracle *oracle)
{
    int32_t items[POINTS];
    int32_t count = 0;
    for (int32_t site = 0; site < POINTS; site++) {
        if (plan->is_open[site]) {
            items[count++] = plan->space->site_tree.points[site].index;
        }
    }
    double value = 0;
    ASSERT_OK(dc_oracle_value(oracle, items, count, &value));
    return value;
}

START_TEST(a_local_swap_gains_what_it_was_weighed_at)
{
    for (int32_t seed = 0; seed < CASES(60); seed++) {
        random_source random = {(uint64_t)seed};
        dc_oracle *oracle = many_points(seed, &random);
        search_node *node = NULL;
        cells *plan = NULL;
        ASSERT_OK(node_create(oracle, NULL, &node));
        ASSERT_OK(node_workspace(node, &cells_type, &plan));
        for (int32_t i = 0; i <= seed % 7 * (seed % 7); i++) {
            plan->is_open[random_below(&random, POINTS)] = true;
        }
        ASSERT_OK(cells_serve(plan, node));
        node->interval->now.at_most = plan->open_count;
        double tolerance = 1e-12 * plan->problem->most_total;
        for (int32_t i = 0; i < 40; i++) {
            int32_t site = random_below(&random, POINTS);
            if (!plan->is_open[site]) {
                double before = plan->cost;
                cell_move move = cells_weigh(plan, site);
                cells_open(plan, move.opens);
                cells_close(plan, move.closes);
                ck_assert_double_eq_tol(plan->cost, before - move.gain, tolerance);
                ck_assert_double_eq_tol(plan->cost, value_of(plan, oracle), tolerance);
            }
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
}

static void interrupt_sometimes(void *solver)
{
    static int32_t polls;
    if (++polls % 3 == 0) {
        dc_solver_interrupt(solver);
    }
}

typedef enum hindrance {
    UNHINDERED,
    INTERRUPTED,
    SHORT_OF_MEMORY
} hindrance;

typedef struct root_result {
    double value;
    double bound;
} root_result;

static root_result solve_root(dc_oracle *oracle, int32_t threads, const char *unit, hindrance how)
{
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 12, 12));
    ASSERT_OK(dc_solver_set_number(solver, "threads", threads));
    ASSERT_OK(dc_solver_set_text(solver, "vector_unit", unit));
    ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0.01));
    on_each_poll(how == INTERRUPTED ? interrupt_sometimes : NULL, solver);
    for (int32_t step = 0; statistic_of(solver, "nodes") == 0; step++) {
        fail_allocation_after(how == SHORT_OF_MEMORY ? step : -1);
        dc_status status = dc_solver_step(solver, 1);
        ck_assert(status == DC_OK || (status == DC_ERROR_MEMORY && allocation_failed()));
        fail_allocation_after(-1);
    }
    on_each_poll(NULL, NULL);
    root_result result = {dc_solver_value(solver), dc_solver_bound(solver)};
    dc_solver_free(solver);
    return result;
}

START_TEST(the_root_is_the_same_whatever_the_threads_vector_unit_and_pauses)
{
    for (int32_t seed = 0; seed < by_patience(CASES(3), 12); seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(NULL);
        tuning.work_between_polls = 2000;
        dc_oracle *oracle = many_points(seed, &random);
        root_result plain = solve_root(oracle, 1, "portable", UNHINDERED);
        const root_result others[] = {solve_root(oracle, 3, "avx512", UNHINDERED),
                                      solve_root(oracle, 2, "avx2", INTERRUPTED),
                                      solve_root(oracle, 1, "avx2", INTERRUPTED),
                                      solve_root(oracle, 1, "avx2", SHORT_OF_MEMORY)};
        for (size_t i = 0; i < sizeof others / sizeof *others; i++) {
            ck_assert_msg(others[i].value == plain.value && others[i].bound == plain.bound,
                          "seed %d, run %zu", seed, i);
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

TEST_SUITE("priced", the_priced_bound_agrees_with_enumeration,
           no_site_saves_more_than_its_plane_says, a_local_swap_gains_what_it_was_weighed_at,
           the_root_is_the_same_whatever_the_threads_vector_unit_and_pauses)
