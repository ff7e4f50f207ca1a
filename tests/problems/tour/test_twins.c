/* Orbital branching alone, with no bound or heuristic to hide a tour that it loses. */
#include "engine/watch.h"
#include "problems/tour/tour.h"
#include "support/support.h"

#include <dc/dc.h>

enum {
    CITIES = 6,
    LENGTHS = 1000 * CITIES,
    ARCS = CITIES * CITIES
};

typedef struct census {
    bool has_length[LENGTHS];
    int32_t tours;
} census;

typedef struct waiting {
    interval_mark mark;
    int32_t element;
} waiting;

/* Walks the whole tree, splitting on random elements. */
static void count_tours(search_node *node, bool on_orbits, census *found)
{
    waiting stack[ARCS];
    int32_t depth = 0;
    interval_assign_elements(node->interval, node->root);
    node->has_warm_start = false;
    for (;;) {
        node->best.score = -INFINITY;
        node_begin(node, INFINITY, 0);
        ASSERT_OK(on_orbits ? node_run_part(node, &tour_twins_part) : DC_OK);
        ASSERT_OK(node_run_part(node, &tour_degrees_part));
        ASSERT_OK(node_settle(node));
        if (node->best.score > -INFINITY) {
            found->has_length[(int32_t)-node->best.score] = true;
            found->tours++;
        }
        if (node->closed && depth == 0) {
            return;
        }
        if (!node->closed) {
            int32_t pick = random_below(&node->random, interval_free_count(node->interval));
            stack[depth++] =
                (waiting){node->interval->now, interval_free_items(node->interval)[pick]};
        }
        waiting next = stack[depth - 1];
        depth -= node->closed;
        *tour_warm_start_of(node).orbital_split = 1 + next.element;
        node->interval->now = next.mark;
        interval_fix(node->interval, next.element, node->closed ? DC_OUT : DC_IN);
    }
}

static dc_oracle *oracle_with_twins(random_source *random, bool symmetric)
{
    int32_t kinds = 2 + random_below(random, 3);
    double costs[CITIES][CITIES] = {{0}};
    for (int32_t from = 0; from < CITIES; from++) {
        for (int32_t to = 0; to < CITIES; to++) {
            costs[from][to] = from >= kinds || to >= kinds ? costs[from % kinds][to % kinds]
                              : symmetric && to < from     ? costs[to][from]
                                                           : random_below(random, 1000);
        }
    }
    dc_oracle *oracle = NULL;
    ASSERT_OK(dc_tour_create(CITIES, (const double *)costs, &oracle));
    return oracle;
}

/* The watch then checks each mirror image of one tour, on edges too. */
static void watch_first_tour(search_node *node, watch *watcher)
{
    solution *followed = &watcher->followed;
    tour_list_items(tour_of(node), (const int32_t[CITIES]){0, 1, 2, 3, 4, 5}, followed->items);
    followed->count = CITIES;
    ASSERT_OK(node->oracle->family->score(node->oracle, followed->items, CITIES, &followed->score));
    node->watch = watcher;
}

START_TEST(removing_images_keeps_a_tour_of_every_length)
{
    int32_t saved = 0;
    for (int32_t seed = 0; seed < CASES(600); seed++) {
        random_source random = {(uint64_t)seed};
        dc_oracle *oracle = oracle_with_twins(&random, seed % 2 == 0);
        dc_interval *root = NULL;
        search_node *node = NULL;
        ASSERT_OK(interval_create(NULL, oracle->n, &root));
        for (int32_t i = 0; i < seed % 3; i++) {
            int32_t pick = random_below(&random, interval_free_count(root));
            interval_fix(root, interval_free_items(root)[pick],
                         random_below(&random, 2) ? DC_IN : DC_OUT);
        }
        ASSERT_OK(node_create(oracle, NULL, &node));
        node->root = root;
        node->random = random;
        census all = {0};
        census kept = {0};
        count_tours(node, false, &all);
        watch watcher = {.followed.items = (int32_t[ARCS]){0}};
        watch_first_tour(node, &watcher);
        count_tours(node, true, &kept);
        ASSERT_OK(node->failure);
        ck_assert(seed % 3 != 0 || all.tours == (seed % 2 == 0 ? 60 : 120));
        ck_assert_msg(memcmp(all.has_length, kept.has_length, LENGTHS) == 0, "seed %d", seed);
        saved += all.tours - kept.tours;
        node_destroy(node);
        interval_destroy(root);
        dc_oracle_free(oracle);
    }
    ck_assert_int_gt(saved, 0);
}
END_TEST

TEST_SUITE("twins", removing_images_keeps_a_tour_of_every_length)
