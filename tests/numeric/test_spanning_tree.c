/* Spanning trees of few and of many vertices, against Kruskal's method. */
#include "core/random.h"
#include "numeric/spanning_tree.h"
#include "support.h"

#include <math.h>

enum {
    MOST_VERTICES = 250,
    MOST_EDGES = 4 * MOST_VERTICES,
    COSTS = 9
};

static double by_kruskal(const multigraph *graph, const double *costs, int32_t forced)
{
    int32_t leaders[MOST_VERTICES];
    separate_leaders(leaders, graph->vertex_count);
    int32_t joined = join_leaders(leaders, graph, &forced, forced >= 0);
    double total = forced >= 0 ? costs[forced] : 0;
    for (int32_t cost = 0; cost < COSTS; cost++) {
        for (int32_t edge = 0; edge < graph->edge_count; edge++) {
            if (costs[edge] == cost && join_leaders(leaders, graph, &edge, 1) == 1) {
                joined++;
                total += cost;
            }
        }
    }
    return joined == graph->vertex_count - 1 ? total : INFINITY;
}

static void check_hanging(const spanning_tree *tree, const multigraph *graph)
{
    for (int32_t vertex = 1; vertex < graph->vertex_count; vertex++) {
        int32_t edge = tree->edge[vertex];
        ck_assert(graph->from[edge] == vertex || graph->to[edge] == vertex);
        ck_assert_int_eq(graph->from[edge] + graph->to[edge] - vertex, tree->parent[vertex]);
        ck_assert_int_eq(tree->depth[vertex], tree->depth[tree->parent[vertex]] + 1);
    }
}

START_TEST(trees_are_cheapest_with_ties_parallel_edges_and_a_forced_edge)
{
    arena memory = {0};
    spanning_tree tree = {0};
    spanning_tree_allocate(&tree, &memory, MOST_VERTICES, MOST_EDGES);
    ASSERT_OK(arena_check(&memory));
    random_source random = {1};
    int32_t from[MOST_EDGES];
    int32_t to[MOST_EDGES];
    double costs[MOST_EDGES];
    for (int32_t i = 0; i < CASES(300); i++) {
        int32_t n = 2 + random_below(&random, MOST_VERTICES - 1);
        multigraph graph = {n, (3 + i % 2) * n, from, to};
        for (int32_t edge = 0; edge < graph.edge_count; edge++) {
            from[edge] = random_below(&random, n);
            to[edge] = (from[edge] + 1 + random_below(&random, n - 1)) % n;
            costs[edge] = random_below(&random, COSTS);
        }
        int32_t forced = i % 3 == 0 ? -1 : random_below(&random, graph.edge_count);
        double least = spanning_tree_solve(&tree, &graph, costs, forced);
        ck_assert(least == by_kruskal(&graph, costs, forced));
        if (least < INFINITY) {
            check_hanging(&tree, &graph);
        }
    }
    arena_free(&memory);
}

TEST_SUITE("spanning trees", trees_are_cheapest_with_ties_parallel_edges_and_a_forced_edge)
