/* Prim's method (1957): on a table of the pairs for few vertices, and with a heap for many. */
#include "numeric/spanning_tree.h"

#include "numeric/reals.h"

enum {
    FEW_VERTICES = 128
};

void spanning_tree_allocate(spanning_tree *tree, arena *memory, int32_t vertices, int32_t edges)
{
    int32_t few = vertices < FEW_VERTICES ? vertices : FEW_VERTICES;
    tree->parent = ARENA_NEW(memory, int32_t, vertices);
    tree->edge = ARENA_NEW(memory, int32_t, vertices);
    tree->depth = ARENA_NEW(memory, int32_t, vertices);
    tree->waiting = ARENA_NEW(memory, int32_t, few);
    tree->distance = ARENA_NEW(memory, double, vertices);
    tree->pair_cost = ARENA_NEW(memory, double, few *few);
    tree->pair_edge = ARENA_NEW(memory, int32_t, few * few);
    if (vertices > FEW_VERTICES) {
        tree->first_end = ARENA_NEW(memory, int32_t, vertices);
        tree->next_end = ARENA_NEW(memory, int32_t, 2 * edges);
        tree->leaving = ARENA_NEW(memory, heap_entry, edges);
    }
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

static double span_by_table(spanning_tree *tree, const multigraph *graph, const double *costs,
                            int32_t forced)
{
    int64_t n = graph->vertex_count;
    tabulate(tree, graph, costs, forced);
    for (int32_t vertex = 1; vertex < n; vertex++) {
        tree->waiting[vertex - 1] = vertex;
        tree->distance[vertex] = INFINITY;
    }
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

static int32_t vertex_at(const multigraph *graph, int32_t end)
{
    return (end % 2 == 0 ? graph->from : graph->to)[end / 2];
}

static void list_ends(spanning_tree *tree, const multigraph *graph)
{
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        tree->first_end[vertex] = -1;
        tree->distance[vertex] = INFINITY;
        tree->depth[vertex] = vertex == 0 ? 0 : -1;
    }
    for (int32_t end = 0; end < 2 * graph->edge_count; end++) {
        tree->next_end[end] = tree->first_end[vertex_at(graph, end)];
        tree->first_end[vertex_at(graph, end)] = end;
    }
}

/* The heap holds vertices, again each time that one comes nearer. */
static double span_by_heap(spanning_tree *tree, const multigraph *graph, const double *costs,
                           int32_t forced)
{
    list_ends(tree, graph);
    heap queue = {tree->leaving, 0};
    double total = 0;
    for (int32_t latest = 0, left = graph->vertex_count - 1; left > 0; left--) {
        for (int32_t end = tree->first_end[latest]; end >= 0; end = tree->next_end[end]) {
            int32_t other = vertex_at(graph, end ^ 1);
            double cost = end / 2 == forced ? -INFINITY : costs[end / 2];
            if (tree->depth[other] < 0 && cost < tree->distance[other]) {
                tree->distance[other] = cost;
                tree->parent[other] = latest;
                tree->edge[other] = end / 2;
                heap_push(&queue, (heap_entry){-cost, other, 0});
            }
        }
        while (tree->depth[latest] >= 0) {
            if (queue.count == 0) {
                return INFINITY;
            }
            latest = heap_pop(&queue).element;
        }
        tree->depth[latest] = tree->depth[tree->parent[latest]] + 1;
        total += costs[tree->edge[latest]];
    }
    return total;
}

double spanning_tree_solve(spanning_tree *tree, const multigraph *graph, const double *costs,
                           int32_t forced)
{
    tree->edge[0] = -1;
    return graph->vertex_count <= FEW_VERTICES ? span_by_table(tree, graph, costs, forced)
                                               : span_by_heap(tree, graph, costs, forced);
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

void separate_leaders(int32_t *leaders, int32_t vertex_count)
{
    for (int32_t vertex = 0; vertex < vertex_count; vertex++) {
        leaders[vertex] = vertex;
    }
}

int32_t join_leaders(int32_t *leaders, const multigraph *graph, const int32_t *edges, int32_t count)
{
    int32_t joined = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t one = find_leader(leaders, graph->from[edges[i]]);
        int32_t other = find_leader(leaders, graph->to[edges[i]]);
        joined += one != other;
        leaders[one] = other;
    }
    return joined;
}
