/* The bound and the heuristics for many points, on few points through lowered thresholds. */
#include "instances.h"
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
    for (int32_t seed = 0; seed < by_patience(CASES(400), 8000); seed++) {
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

START_TEST(the_root_is_the_same_on_any_threads_and_vector_unit)
{
    static const char *const units[] = {"portable", "avx2", "avx512"};
    skip_missing_vector_units();
    for (int32_t seed = 0; seed < 6; seed++) {
        random_source random = {(uint64_t)seed};
        lower_thresholds(NULL);
        dc_oracle *oracle = many_points(seed, &random);
        double figures[3][2];
        for (int32_t run = 0; run < 3; run++) {
            dc_solver *solver = NULL;
            ASSERT_OK(dc_solver_create(oracle, &solver));
            ASSERT_OK(dc_solver_set_size(solver, 12, 12));
            ASSERT_OK(dc_solver_set_number(solver, "threads", 1 + 2 * run));
            ASSERT_OK(dc_solver_set_text(solver, "vector_unit", units[run]));
            ASSERT_OK(dc_solver_set_number(solver, "relative_accuracy", 0.05));
            ASSERT_OK(dc_solver_set_number(solver, "node_limit", 1));
            ASSERT_OK(dc_solver_run(solver));
            figures[run][0] = dc_solver_value(solver);
            figures[run][1] = dc_solver_bound(solver);
            ck_assert(figures[run][0] == figures[0][0] && figures[run][1] == figures[0][1]);
            dc_solver_free(solver);
        }
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

TEST_SUITE("priced", the_priced_bound_agrees_with_enumeration,
           no_site_saves_more_than_its_plane_says, a_local_swap_gains_what_it_was_weighed_at,
           the_root_is_the_same_on_any_threads_and_vector_unit)
