/* The orlib-pmed format, and the shortest paths behind it. */
#include "core/random.h"
#include "io/formats/shortest_paths.h"
#include "oracle/oracle.h"
#include "reading.h"

#include <math.h>

enum {
    MOST_VERTICES = 40
};

/* Between vertices as the file numbers them. */
static double distance(const dc_oracle *oracle, int32_t from, int32_t to)
{
    int32_t site = from - 1;
    int32_t site_of[MOST_VERTICES];
    double costs[MOST_VERTICES];
    ASSERT_OK(dc_location_assign(oracle, &site, 1, site_of, costs));
    return site_of[to - 1] < 0 ? INFINITY : costs[to - 1];
}

START_TEST(costs_are_shortest_paths_and_p_is_the_size)
{
    dc_oracle *oracle = read_text("5 4 2\n1 2 3\n2 3 4.5\n1 3 9\n4 4 8\n");
    ck_assert_double_eq(distance(oracle, 1, 3), 7.5);
    ck_assert_double_eq(distance(oracle, 3, 1), 7.5);
    ck_assert_double_eq(distance(oracle, 4, 4), 0);
    ck_assert_double_eq(distance(oracle, 5, 5), 0);
    ck_assert_double_infinite(distance(oracle, 1, 4));
    ck_assert_int_eq(oracle->at_least, 2);
    ck_assert_int_eq(oracle->at_most, 2);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(the_last_of_repeated_edges_wins_both_ways)
{
    dc_oracle *oracle = read_text("2 3 1\n1 2 3\n1 2 9\n2 1 5\n");
    ck_assert_double_eq(distance(oracle, 1, 2), 5);
    ck_assert_double_eq(distance(oracle, 2, 1), 5);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(more_medians_than_vertices_is_infeasible)
{
    dc_oracle *oracle = read_text("2 1 3\n1 2 3\n");
    dc_solver *solver = NULL;
    ASSERT_OK(dc_solver_create(oracle, &solver));
    ASSERT_OK(dc_solver_run(solver));
    ck_assert_int_eq(dc_solver_state(solver), DC_INFEASIBLE);
    dc_solver_free(solver);
    dc_oracle_free(oracle);
}
END_TEST

START_TEST(a_damaged_graph_is_refused_with_the_place)
{
    static const bad_text cases[] = {
        {"3 1 -1\n1 2 3\n", "line 1: expected the number of sites to open"},
        {"3 2 1\n1 2 3\n", "line 2: expected a vertex (1 to 3) of edge 2 of 2, but the file ends"},
        {"3 2 1\n1 2 3\n0 2 3\n",
         "line 3: expected a vertex (1 to 3) of edge 2 of 2, but found \"0\""},
        {"3 1 1\n1 4 3\n", "but found \"4\" (read as orlib-pmed)"},
        {"3 1 1\n1 2 -3\n", "line 2: expected the cost (0 or more) of edge 1 of 1"},
        {"3 1 1\n1 2 nan\n", "but found \"nan\""},
        {"3 1 1\n1 2 3\n2 3 4\n", "line 3: expected the end of the file"},
        {"9000 1 1\n1 2 3\n", "line 1: the header promises 9000 vertices"},
        {"9000 90000000 1\n1 2 3\n", "of edge 2 of 90000000, but the file ends"},
    };
    assert_all_refused("auto", cases, COUNT_OF(cases));
}
END_TEST

static void draw_graph(random_source *random, int32_t n, double *lengths)
{
    double density = pow(random_fraction(random), 2);
    int32_t longest = 1 + random_below(random, 50);
    for (int32_t from = 0; from < n; from++) {
        for (int32_t to = 0; to <= from; to++) {
            double length = INFINITY;
            if (random_fraction(random) < density) {
                length = random_below(random, longest + 1);
            }
            lengths[from * n + to] = length;
            lengths[to * n + from] = length;
        }
    }
}

static void floyd_warshall(int32_t n, double *lengths)
{
    for (int32_t via = 0; via < n; via++) {
        lengths[via * n + via] = 0;
        for (int32_t from = 0; from < n; from++) {
            for (int32_t to = 0; to < n; to++) {
                lengths[from * n + to] =
                    fmin(lengths[from * n + to], lengths[from * n + via] + lengths[via * n + to]);
            }
        }
    }
}

START_TEST(shortest_paths_agree_with_floyd_and_warshall)
{
    random_source random = {1};
    for (int32_t trial = 0; trial < 500; trial++) {
        int32_t n = random_below(&random, MOST_VERTICES + 1);
        double found[MOST_VERTICES * MOST_VERTICES] = {0};
        double expected[MOST_VERTICES * MOST_VERTICES];
        draw_graph(&random, n, found);
        memcpy(expected, found, sizeof found);
        floyd_warshall(n, expected);
        ASSERT_OK(shortest_paths(n, found));
        for (int32_t pair = 0; pair < n * n; pair++) {
            ck_assert_double_eq(found[pair], expected[pair]);
        }
    }
}
END_TEST

/* The hub comes last, so a search from a leaf meets more earlier origins than it takes rows. */
START_TEST(leaves_of_a_large_star_meet_at_the_hub)
{
    enum {
        SIZE = 150,
        HUB = SIZE - 1
    };
    static double lengths[SIZE * SIZE];
    for (int32_t pair = 0; pair < SIZE * SIZE; pair++) {
        lengths[pair] = pair / SIZE == HUB || pair % SIZE == HUB ? 1 : INFINITY;
    }
    ASSERT_OK(shortest_paths(SIZE, lengths));
    for (int32_t from = 0; from < SIZE; from++) {
        for (int32_t to = 0; to < SIZE; to++) {
            ck_assert_double_eq(lengths[from * SIZE + to],
                                from == to ? 0 : (from != HUB) + (to != HUB));
        }
    }
}
END_TEST

TEST_SUITE("p-median files", costs_are_shortest_paths_and_p_is_the_size,
           the_last_of_repeated_edges_wins_both_ways, more_medians_than_vertices_is_infeasible,
           a_damaged_graph_is_refused_with_the_place, shortest_paths_agree_with_floyd_and_warshall,
           leaves_of_a_large_star_meet_at_the_hub)
