/* Covers, maximal covers and centers of indexed points. */
#include "costs/assign.h"
#include "costs/discs/index.h"
#include "referee.h"
#include "tunings.h"

#include <math.h>

enum {
    MOST_POINTS = 160
};

typedef enum model_kind {
    COVER,
    MAX_COVER,
    CENTER,
    MODEL_KINDS
} model_kind;

typedef struct map {
    int32_t clients;
    int32_t sites;
    bool sites_are_clients;
    const char *metric;
    double client_points[2 * MOST_POINTS];
    double site_points[2 * MOST_POINTS];
    double fixed[MOST_POINTS];
    double factors[MOST_POINTS]; /* the weights in the distances */
    double demands[MOST_POINTS];
    double distances[MOST_POINTS][MOST_POINTS]; /* by site */
    double radius;
} map;

static map data;
static trial task;

static dc_oracle *create_distances(void)
{
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_location_create_points(data.clients, data.sites, data.metric, data.client_points,
                                        data.sites_are_clients ? NULL : data.site_points,
                                        data.fixed, data.factors, &oracle));
    return oracle;
}

/* A lattice gives ties and twins, and one of tenths gives distances that differ only by rounding.
   The distances are those of the stored matrix, and the radius is one of them. */
static void draw_map(random_source *random, int32_t clients, int32_t sites)
{
    static const char *const metrics[] = {"euclidean", "euclidean", "euclidean-floor",
                                          "great-circle", "great-circle-nearest"};
    static const double spacings[] = {0, 0, 0.1, 15};
    data.sites_are_clients = random_below(random, 3) == 0;
    data.clients = data.sites_are_clients ? sites : clients;
    data.sites = sites;
    data.metric = metrics[random_below(random, 5)];
    double spacing = spacings[random_below(random, 4)];
    int32_t cost_kind = random_below(random, 4);
    bool weighted = random_below(random, 4) == 0;
    for (int32_t i = 0; i < 2 * MOST_POINTS; i++) {
        for (int side = 0; side < 2; side++) {
            double at =
                spacing > 0 ? spacing * random_below(random, 6) : 90 * random_fraction(random);
            (side == 0 ? data.client_points : data.site_points)[i] = i % 2 == 0 ? at : 140 + at;
        }
    }
    for (int32_t i = 0; i < MOST_POINTS; i++) {
        const double costs[] = {0, 0, random_below(random, 6) - 1, 1 + random_fraction(random)};
        data.fixed[i] = costs[cost_kind];
        data.factors[i] = weighted ? random_below(random, 4) / 2.0 : 1;
        data.demands[i] = cost_kind % 2 == 0 ? random_below(random, 4) : random_fraction(random);
    }
    restore_tuning();
    dc_oracle *oracle = create_distances();
    ck_assert(!((const location *)oracle)->is_indexed);
    for (int32_t site = 0; site < sites; site++) {
        memcpy(data.distances[site], location_column((const location *)oracle, site, NULL).costs,
               (size_t)data.clients * sizeof(double));
    }
    dc_oracle_free(oracle);
    int32_t site = random_below(random, sites);
    data.radius = data.distances[site][random_below(random, data.clients)];
}

static dc_oracle *create_model(model_kind kind)
{
    dc_oracle *distances = create_distances();
    dc_oracle *model = NULL;
    ASSERT_OK(kind == COVER ? dc_cover_create(distances, data.radius, &model)
              : kind == MAX_COVER
                  ? dc_max_cover_create(distances, data.radius, data.demands, &model)
                  : dc_center_create(distances, &model));
    if (kind != CENTER) {
        ASSERT_OK(dc_oracle_add_note(distances, "No model holds these distances."));
    }
    dc_oracle_free(distances);
    return model;
}

static double value_of(model_kind kind, uint32_t set)
{
    int32_t items[REFEREE_MAX_N];
    int32_t count = items_of(set, items);
    double worst = 0;
    double covered = 0;
    for (int32_t client = 0; client < data.clients; client++) {
        double nearest = INFINITY;
        for (int32_t i = 0; i < count; i++) {
            nearest = fmin(nearest, data.distances[items[i]][client]);
        }
        worst = fmax(worst, nearest);
        covered += nearest <= data.radius ? data.demands[client] : 0;
    }
    double cost = 0;
    bool has_costs = false;
    for (int32_t site = 0; site < data.sites; site++) {
        has_costs |= data.fixed[site] != 0;
        cost += (set >> site & 1U) * data.fixed[site];
    }
    cost = worst > data.radius ? INFINITY : has_costs ? cost : count;
    return kind == COVER ? cost : kind == MAX_COVER ? covered : worst;
}

START_TEST(each_model_agrees_with_enumeration)
{
    for (int32_t seed = 0; seed < CASES(450); seed++) {
        random_source random = {(uint64_t)seed};
        model_kind kind = (model_kind)(seed % MODEL_KINDS);
        int32_t sites = 1 + random_below(&random, 10);
        draw_map(&random, 1 + random_below(&random, 45), sites);
        task.seed = seed;
        task.n = sites;
        task.sense = kind == MAX_COVER ? DC_MAXIMIZE : DC_MINIMIZE;
        task.rules = seed % 2 == 0 ? random_rules(&random, sites) : no_rules(sites);
        if (seed % 2 != 0 && kind != COVER) {
            task.rules.at_most = 1 + random_below(&random, (sites + 1) / 2);
        }
        for (uint32_t set = 0; set < 1U << sites; set++) {
            task.values[set] = value_of(kind, set);
        }
        lower_thresholds(seed % 5 < 3 ? NULL : &random);
        ck_assert(tune("costs_kept_pairs=0,discs_rounds=2,discs_first_work=100"));
        dc_oracle *oracle = create_model(kind);
        judge_oracle(&task, oracle);
        judge_method(&task, oracle, "auto", &random);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

static dc_solver *solve(model_kind kind, int32_t size)
{
    dc_oracle *oracle = create_model(kind);
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_set_size(solver, 0, kind == COVER ? data.sites : size));
    ASSERT_OK(dc_solver_run(solver));
    dc_oracle_free(oracle);
    return solver;
}

/* Here a disc has several blocks, and the sample is smaller than the clients. */
START_TEST(larger_maps_have_the_optima_of_their_matrices)
{
    for (int32_t seed = 0; seed < CASES(36); seed++) {
        random_source random = {(uint64_t)seed};
        model_kind kind = (model_kind)(seed % MODEL_KINDS);
        draw_map(&random, MOST_POINTS, 100);
        data.radius *= 0.5;
        dc_solver *stored = solve(kind, 4);
        int32_t state = dc_solver_state(stored);
        double optimum = dc_solver_value(stored);
        dc_solver_free(stored);
        ck_assert(tune("costs_kept_pairs=0,radius_listed_pairs=0,discs_subset_share=1,"
                       "discs_rounds=3"));
        dc_solver *indexed = solve(kind, 4);
        ck_assert_int_eq(dc_solver_state(indexed), state);
        if (state == DC_OPTIMAL) {
            ck_assert_double_eq_tol(dc_solver_value(indexed), optimum, 1e-9 * (1 + fabs(optimum)));
        }
        dc_solver_free(indexed);
    }
    restore_tuning();
}

static void check_disc(disc points, const point_tree *others, int32_t own, bool of_site)
{
    bool holds[MOST_POINTS] = {false};
    FOR_EACH_PLACE(place, points)
    {
        holds[others->points[place].index] = true;
    }
    for (int32_t other = 0; other < others->count; other++) {
        double distance = of_site ? data.distances[own][other] : data.distances[other][own];
        ck_assert(holds[other] == (distance < data.radius));
    }
}

START_TEST(a_disc_has_exactly_the_pairs_below_the_level)
{
    for (int32_t seed = 0; seed < CASES(30); seed++) {
        random_source random = {(uint64_t)seed};
        draw_map(&random, 70, 40);
        data.radius = seed % 2 == 0 ? data.radius : nextafter(data.radius, INFINITY);
        ck_assert(tune("costs_kept_pairs=0"));
        dc_oracle *oracle = create_distances();
        const geometry *space = ((const location *)oracle)->space;
        search_node *node = NULL;
        ASSERT_OK(node_create(oracle, NULL, &node));
        node->pause_time = INFINITY;
        disc_index index;
        disc_index_open(&index, &node->memory, space, VECTOR_PORTABLE);
        ASSERT_OK(disc_set_level(&index, node, data.radius));
        for (int32_t site = 0; site < data.sites; site++) {
            check_disc(disc_of_site(&index, site), &space->client_tree,
                       space->site_tree.points[site].index, true);
        }
        for (int32_t client = 0; client < data.clients; client++) {
            check_disc(disc_of_client(&index, client), &space->site_tree,
                       space->client_tree.points[client].index, false);
        }
        node_destroy(node);
        dc_oracle_free(oracle);
    }
    restore_tuning();
}

/* Checkpoints of a listed radius must open where it is computed. */
START_TEST(both_stores_have_one_digest)
{
    random_source random = {5};
    draw_map(&random, 50, 30);
    for (model_kind kind = COVER; kind <= MAX_COVER; kind++) {
        uint64_t digests[2];
        for (int computed = 0; computed < 2; computed++) {
            ck_assert(!computed || tune("costs_kept_pairs=0,radius_listed_pairs=0"));
            dc_oracle *oracle = create_model(kind);
            ck_assert(((const location *)oracle)->is_sparse == !computed);
            ASSERT_OK(location_digest(oracle, &digests[computed]));
            dc_oracle_free(oracle);
            restore_tuning();
        }
        ck_assert(digests[0] == digests[1]);
    }
}

TEST_SUITE("covering by discs", each_model_agrees_with_enumeration,
           larger_maps_have_the_optima_of_their_matrices,
           a_disc_has_exactly_the_pairs_below_the_level, both_stores_have_one_digest)
