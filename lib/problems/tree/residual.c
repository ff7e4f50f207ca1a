/* Contracts the edges that a node has taken, so that what is left is a smaller problem of the same
   kind (Xu, 1984, section 6.1). */
#include "numeric/reals.h"
#include "problems/tree/tree.h"

void residual_allocate(residual_graph *residual, arena *memory, const search_node *node)
{
    residual->problem = (const tree_oracle *)node->oracle;
    int32_t m = node->oracle->n;
    int32_t n = residual->problem->graph.vertex_count;
    residual->graph.from = ARENA_NEW(memory, int32_t, m);
    residual->graph.to = ARENA_NEW(memory, int32_t, m);
    residual->elements = ARENA_NEW(memory, int32_t, m);
    residual->costs = ARENA_NEW(memory, double, m);
    residual->leaders = ARENA_NEW(memory, int32_t, n);
    residual->names = ARENA_NEW(memory, int32_t, n);
    residual->items = ARENA_NEW(memory, int32_t, n);
    spanning_tree_allocate(&residual->tree, memory, n, m);
}

/* Names each vertex by its piece. Returns whether the interval holds a tree, but for constraints.
 */
static bool contract(residual_graph *residual, const dc_interval *interval)
{
    const multigraph *whole = &residual->problem->graph;
    int32_t n = whole->vertex_count;
    const interval_mark *now = &interval->now;
    if (n - 1 > now->top_count || n - 1 < now->at_least || n - 1 > now->at_most) {
        return false;
    }
    separate_leaders(residual->leaders, n);
    if (join_leaders(residual->leaders, whole, interval->order, now->in_count) < now->in_count) {
        return false;
    }
    int32_t pieces = 0;
    for (int32_t vertex = 0; vertex < n; vertex++) {
        residual->names[vertex] = residual->leaders[vertex] == vertex ? pieces++ : -1;
    }
    for (int32_t vertex = 0; vertex < n; vertex++) {
        residual->names[vertex] = residual->names[find_leader(residual->leaders, vertex)];
    }
    residual->graph.vertex_count = pieces;
    return join_leaders(residual->leaders, whole, interval_free_items(interval),
                        interval_free_count(interval)) == pieces - 1;
}

/* What an edge costs beside some others, less `roundings` more than its own rounding error. */
static double cost_beside(const tree_oracle *problem, int32_t element, const int32_t *others,
                          int32_t count, int32_t roundings)
{
    const double *halves = tree_halves(problem, element);
    double cost = problem->costs[element];
    double size = fabs(cost);
    for (int32_t i = 0; i < count; i++) {
        cost += 2 * halves[others[i]];
        size += 2 * fabs(halves[others[i]]);
    }
    return cost - rounding_error(count + roundings, size);
}

bool residual_build(residual_graph *residual, search_node *node)
{
    const dc_interval *interval = node->interval;
    const tree_oracle *problem = residual->problem;
    if (!contract(residual, interval)) {
        node_bound(node, -INFINITY);
        return false;
    }
    int32_t in_count = interval->now.in_count;
    int32_t roundings = problem->graph.vertex_count; /* of the sums that these costs enter */
    residual->paid = 0;
    for (int32_t i = 0; i < in_count; i++) {
        residual->paid += cost_beside(problem, interval->order[i], interval->order, i, roundings);
    }
    multigraph *graph = &residual->graph;
    graph->edge_count = 0;
    for (int32_t element = 0; element < interval->n; element++) {
        if (!interval_is_free(interval, element)) {
            continue;
        }
        int32_t edge = graph->edge_count;
        graph->from[edge] = residual->names[problem->graph.from[element]];
        graph->to[edge] = residual->names[problem->graph.to[element]];
        if (graph->from[edge] == graph->to[edge]) {
            node_fix_by_bound(node, element, DC_OUT, -INFINITY);
            continue;
        }
        residual->elements[edge] = element;
        graph->edge_count++;
    }
    if (graph->vertex_count < 2) {
        node_bound(node, -residual->paid);
        return false;
    }
    return true;
}

dc_status residual_price(residual_graph *residual, search_node *node)
{
    const dc_interval *interval = node->interval;
    int32_t edge = 0;
    TASK (node, edge) {
        for (edge = 0; edge < residual->graph.edge_count; edge++) {
            residual->costs[edge] =
                cost_beside(residual->problem, residual->elements[edge], interval->order,
                            interval->now.in_count, residual->problem->graph.vertex_count);
            YIELD_AFTER(node, INT64_C(4) * (interval->now.in_count + 1));
        }
    }
    return DC_OK;
}

double residual_typical_cost(const residual_graph *residual)
{
    double total = 0;
    for (int32_t edge = 0; edge < residual->graph.edge_count; edge++) {
        total += fabs(residual->costs[edge]);
    }
    double typical = total / residual->graph.edge_count + residual->problem->largest_half;
    return typical > 0 ? typical : 1;
}

dc_status residual_offer(residual_graph *residual, search_node *node)
{
    int32_t count = node->interval->now.in_count;
    memcpy(residual->items, node->interval->order, (size_t)count * sizeof *residual->items);
    double cost = residual->paid;
    for (int32_t vertex = 1; vertex < residual->graph.vertex_count; vertex++) {
        residual->items[count] = residual->elements[residual->tree.edge[vertex]];
        cost += cost_beside(residual->problem, residual->items[count], residual->items, count, 0);
        count++;
    }
    return node_offer(node, residual->items, count, -cost);
}
