/* Prim's method (1957), in time and space of the order of the vertices squared. */
#include "numeric/spanning_tree.h"

#include "numeric/reals.h"

void spanning_tree_allocate(spanning_tree *tree, arena *memory, int32_t capacity)
{
    tree->parent = ARENA_NEW(memory, int32_t, capacity);
    tree->edge = ARENA_NEW(memory, int32_t, capacity);
    tree->depth = ARENA_NEW(memory, int32_t, capacity);
    tree->waiting = ARENA_NEW(memory, int32_t, capacity);
    tree->distance = ARENA_NEW(memory, double, capacity);
    tree->pair_cost = ARENA_NEW(memory, double, (int64_t)capacity *capacity);
    tree->pair_edge = ARENA_NEW(memory, int32_t, (int64_t)capacity * capacity);
}

static void tabulate(spanning_tree *tree, const multigraph *graph, const double *costs,
                     int32_t forced)
{
    int64_t n = graph->vertex_count;
    for (int64_t pair = 0; pair < n * n; pair++) {
        tree->pair_cost[pair] = INFINITY;
    }
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        int64_t pair = graph->from[edge] * n + graph->to[edge];
        int64_t mirror = graph->to[edge] * n + graph->from[edge];
        double cost = edge == forced ? -INFINITY : costs[edge];
        int32_t known = tree->pair_edge[pair];
        tree->pair_edge[pair] = tree->pair_edge[mirror] =
            known + (cost < tree->pair_cost[pair]) * (edge - known);
        tree->pair_cost[pair] = tree->pair_cost[mirror] = lesser(cost, tree->pair_cost[pair]);
    }
}

double spanning_tree_solve(spanning_tree *tree, const multigraph *graph, const double *costs,
                           int32_t forced)
{
    int64_t n = graph->vertex_count;
    tabulate(tree, graph, costs, forced);
    for (int32_t vertex = 1; vertex < n; vertex++) {
        tree->waiting[vertex - 1] = vertex;
        tree->distance[vertex] = INFINITY;
    }
    tree->edge[0] = -1;
    double total = 0;
    int32_t latest = 0;
    for (int64_t left = n - 1; left > 0; left--) {
        const double *row = tree->pair_cost + latest * n;
        double least = INFINITY;
        int32_t nearest = 0;
        /* Products stand for branches, which the processor could not predict. */
        for (int32_t place = 0; place < left; place++) {
            int32_t vertex = tree->waiting[place];
            double distance = lesser(row[vertex], tree->distance[vertex]);
            tree->parent[vertex] +=
                (row[vertex] < tree->distance[vertex]) * (latest - tree->parent[vertex]);
            tree->distance[vertex] = distance;
            nearest += (distance < least) * (place - nearest);
            least = lesser(distance, least);
        }
        if (least == INFINITY) {
            return INFINITY;
        }
        latest = tree->waiting[nearest];
        tree->waiting[nearest] = tree->waiting[left - 1];
        tree->edge[latest] = tree->pair_edge[latest * n + tree->parent[latest]];
        tree->depth[latest] = tree->depth[tree->parent[latest]] + 1;
        total += costs[tree->edge[latest]];
    }
    return total;
}

void spanning_tree_penalties(const spanning_tree *tree, const multigraph *graph,
                             const double *costs, double *penalties)
{
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        penalties[edge] = INFINITY;
    }
    for (int32_t entering = 0; entering < graph->edge_count; entering++) {
        if (spanning_tree_has(tree, graph, entering)) {
            continue;
        }
        int32_t one = graph->from[entering];
        int32_t other = graph->to[entering];
        while (one != other) {
            int32_t leaving = spanning_tree_climb(tree, &one, &other);
            double change = costs[entering] - costs[leaving];
            penalties[entering] = lesser(penalties[entering], change);
            penalties[leaving] = lesser(penalties[leaving], change);
        }
    }
}
