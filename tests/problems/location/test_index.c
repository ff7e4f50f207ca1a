/* The spatial index must give what a pass over all pairs gives. */
#include "costs/reach.h"
#include "support/support.h"
#include "support/tunings.h"

#include <dc/dc.h>

#include <stdlib.h>

enum {
    CLIENTS = 37,
    SITES = 23
};

/* A problem twice: with all its distances, and with an index alone. */
typedef struct both_stores {
    dc_oracle *kept;
    dc_oracle *indexed;
} both_stores;

/* Has ties, repeated points, antipodes and weights of 0. */
static both_stores random_stores(random_source *random)
{
    static const char *const metrics[] = {
        "euclidean",    "euclidean-floor",       "euclidean-nearest",   "euclidean-ceiling",
        "great-circle", "great-circle-mi-floor", "great-circle-nearest"};
    int32_t metric = random_below(random, 7);
    double step = metric >= 4 && random_below(random, 2) ? 15
                  : random_below(random, 2)              ? 0.01
                                                         : 0.5;
    double points[2 * (CLIENTS + SITES)];
    double weights[CLIENTS];
    for (int32_t i = 0; i < 2 * (CLIENTS + SITES); i++) {
        points[i] = step * (random_below(random, 13) - 6) * (1 + i % 2);
        weights[i % CLIENTS] = random_below(random, 4) * (step == 0.5 ? 2 : 0.3);
    }
    bool own_sites = random_below(random, 2);
    dc_oracle *made[2];
    for (int32_t i = 0; i < 2; i++) {
        restore_tuning();
        if (i == 1) {
            lower_thresholds(NULL);
        }
        ASSERT_OK(dc_location_create_points(own_sites ? CLIENTS : SITES, SITES, metrics[metric],
                                            points, own_sites ? &points[(size_t)2 * CLIENTS] : NULL,
                                            NULL, weights, &made[i]));
    }
    return (both_stores){made[0], made[1]};
}

static void free_stores(both_stores stores)
{
    dc_oracle_free(stores.kept);
    dc_oracle_free(stores.indexed);
    restore_tuning();
}

START_TEST(a_tree_assigns_and_scores_as_the_columns_do)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        random_source random = {(uint64_t)seed};
        both_stores stores = random_stores(&random);
        int32_t sites[SITES];
        int32_t count = 0;
        for (int32_t site = SITES - 1; site >= 0; site--) {
            sites[count] = site;
            count += random_below(&random, 1 + seed % 5) == 0;
        }
        int32_t site_of[2][CLIENTS] = {0};
        double cost_of[2][CLIENTS] = {0};
        double values[2];
        for (int32_t i = 0; i < 2; i++) {
            dc_oracle *oracle = i == 0 ? stores.kept : stores.indexed;
            ASSERT_OK(dc_location_assign(oracle, sites, count, site_of[i], cost_of[i]));
            ASSERT_OK(dc_oracle_value(oracle, sites, count, &values[i]));
        }
        const location *kept = (const location *)stores.kept;
        const location *indexed = (const location *)stores.indexed;
        ck_assert(indexed->is_indexed && !kept->is_indexed && values[0] == values[1]);
        for (int32_t client = 0; client < kept->client_count; client++) {
            ck_assert_int_eq(site_of[0][client], site_of[1][client]);
            ck_assert(cost_of[0][client] == cost_of[1][client]);
            ck_assert(kept->least[client] == indexed->least[client]);
            ck_assert(kept->most[client] <= indexed->most[client]);
        }
        double unit = stores.indexed->unit;
        ck_assert(unit == 0 || count == 0 || fmod(values[0], unit) == 0);
        free_stores(stores);
    }
}

START_TEST(a_tree_reaches_the_pairs_below_their_levels)
{
    for (int32_t seed = 0; seed < CASES(1000); seed++) {
        random_source random = {(uint64_t)seed};
        both_stores stores = random_stores(&random);
        const location *kept = (const location *)stores.kept;
        double levels[2 * CLIENTS] = {0};
        for (int32_t client = 0; client < kept->client_count; client++) {
            double cost = location_column(kept, random_below(&random, SITES), NULL).costs[client];
            const double choices[] = {cost, just_above(cost), cost / 3, INFINITY};
            levels[client] = choices[random_below(&random, 3 + (client == seed % 100))];
        }
        arena memory = {0};
        reach_finder finder;
        reach_open(&finder, &memory, (const location *)stores.indexed,
                   vector_unit_available(VECTOR_BEST));
        ASSERT_OK(arena_check(&memory));
        reach_set_levels(&finder, levels);
        for (int32_t site = 0; site < SITES; site++) {
            const double *costs = location_column(kept, site, NULL).costs;
            site_column reached = reach_column(&finder, site);
            int32_t count = 0;
            for (int32_t client = 0; client < kept->client_count; client++) {
                count += costs[client] < levels[client];
            }
            ck_assert_int_eq(reached.count, count);
            for (int32_t i = 0; i < count; i++) {
                int32_t client = reached.clients[i];
                ck_assert(reached.costs[i] == costs[client] && costs[client] < levels[client]);
            }
        }
        arena_free(&memory);
        free_stores(stores);
    }
}

static dc_status load_from(dc_oracle *saved, dc_oracle *loading)
{
    static char bytes[4096];
    dc_solver *solvers[2];
    int64_t size = 0;
    ASSERT_OK(dc_solver_create(saved, &solvers[0]));
    ASSERT_OK(dc_solver_create(loading, &solvers[1]));
    ASSERT_OK(dc_solver_save(solvers[0], bytes, sizeof bytes, &size));
    dc_status status = dc_solver_load(solvers[1], bytes, size);
    dc_solver_free(solvers[0]);
    dc_solver_free(solvers[1]);
    return status;
}

/* A matrix has the fingerprint that version 1 of the format gave to points. */
START_TEST(many_points_take_a_checkpoint_of_their_points_or_of_their_distances)
{
    enum {
        COUNT = 2050
    };
    static double points[COUNT][2];
    double *costs = malloc(sizeof *costs * COUNT * COUNT);
    for (int32_t i = 0; i < COUNT; i++) {
        points[i][0] = i;
        for (int32_t j = 0; j < COUNT; j++) {
            costs[i * COUNT + j] = abs(i - j);
        }
    }
    dc_oracle *oracles[4];
    ASSERT_OK(
        dc_location_create(COUNT, COUNT, DC_ROW_MAJOR, NULL, NULL, costs, NULL, NULL, &oracles[0]));
    free(costs);
    for (int32_t i = 1; i < 4; i++) {
        points[7][1] = i == 3;
        ASSERT_OK(dc_location_create_points(COUNT, COUNT, i == 2 ? "euclidean-floor" : "euclidean",
                                            (const double *)points, NULL, NULL, NULL, &oracles[i]));
    }
    ck_assert(oracles[1]->unit == 0 && oracles[2]->unit == 1);
    ASSERT_OK(load_from(oracles[0], oracles[1]));
    ASSERT_OK(load_from(oracles[1], oracles[1]));
    ASSERT_FAILS(load_from(oracles[1], oracles[2]), DC_ERROR_FORMAT, "another problem");
    ASSERT_FAILS(load_from(oracles[1], oracles[3]), DC_ERROR_FORMAT, "another problem");
    for (int32_t i = 0; i < 4; i++) {
        dc_oracle_free(oracles[i]);
    }
}

TEST_SUITE("index", a_tree_assigns_and_scores_as_the_columns_do,
           a_tree_reaches_the_pairs_below_their_levels,
           many_points_take_a_checkpoint_of_their_points_or_of_their_distances)
