/* Contracts the edges that a node has taken, so that what is left is a smaller problem of the same
   kind (Xu, 1984, section 6.1). */
#include "numeric/reals.h"
#include "problems/tree/tree.h"

void residual_allocate(residual_graph *rest, arena *memory, const search_node *node)
{
    rest->problem = (const tree_oracle *)node->oracle;
    int32_t m = node->oracle->n;
    int32_t n = rest->problem->graph.vertex_count;
    rest->graph.from = ARENA_NEW(memory, int32_t, m);
    rest->graph.to = ARENA_NEW(memory, int32_t, m);
    rest->elements = ARENA_NEW(memory, int32_t, m);
    rest->costs = ARENA_NEW(memory, double, m);
    rest->leaders = ARENA_NEW(memory, int32_t, n);
    rest->names = ARENA_NEW(memory, int32_t, n);
    rest->items = ARENA_NEW(memory, int32_t, n);
    spanning_tree_allocate(&rest->tree, memory, n, m);
}

/* Names each vertex by its piece. Returns whether the interval holds a tree, but for its rows. */
static bool contract(residual_graph *rest, const dc_interval *interval)
{
    const multigraph *whole = &rest->problem->graph;
    int32_t n = whole->vertex_count;
    const interval_mark *now = &interval->now;
    if (n - 1 > now->top_count || n - 1 < now->at_least || n - 1 > now->at_most) {
        return false;
    }
    separate_leaders(rest->leaders, n);
    if (join_leaders(rest->leaders, whole, interval->order, now->in_count) < now->in_count) {
        return false;
    }
    int32_t pieces = 0;
    for (int32_t vertex = 0; vertex < n; vertex++) {
        rest->names[vertex] = rest->leaders[vertex] == vertex ? pieces++ : -1;
    }
    for (int32_t vertex = 0; vertex < n; vertex++) {
        rest->names[vertex] = rest->names[find_leader(rest->leaders, vertex)];
    }
    rest->graph.vertex_count = pieces;
    return join_leaders(rest->leaders, whole, interval_free_items(interval),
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

bool residual_build(residual_graph *rest, search_node *node)
{
    const dc_interval *interval = node->interval;
    const tree_oracle *problem = rest->problem;
    rest->working_at = 0;
    if (!contract(rest, interval)) {
        node_bound(node, -INFINITY);
        return false;
    }
    int32_t in_count = interval->now.in_count;
    int32_t roundings = problem->graph.vertex_count; /* of the sums that these costs enter */
    rest->paid = 0;
    for (int32_t i = 0; i < in_count; i++) {
        rest->paid += cost_beside(problem, interval->order[i], interval->order, i, roundings);
    }
    multigraph *graph = &rest->graph;
    graph->edge_count = 0;
    for (int32_t element = 0; element < interval->n; element++) {
        if (!interval_is_free(interval, element)) {
            continue;
        }
        int32_t edge = graph->edge_count;
        graph->from[edge] = rest->names[problem->graph.from[element]];
        graph->to[edge] = rest->names[problem->graph.to[element]];
        if (graph->from[edge] == graph->to[edge]) {
            node_fix_by_bound(node, element, DC_OUT, -INFINITY);
            continue;
        }
        rest->elements[edge] = element;
        graph->edge_count++;
    }
    if (graph->vertex_count < 2) {
        node_bound(node, -rest->paid);
        return false;
    }
    rest->working_at = node->number;
    rest->priced = 0;
    return true;
}

dc_status residual_price(residual_graph *rest, search_node *node)
{
    const dc_interval *interval = node->interval;
    for (; rest->priced < rest->graph.edge_count; rest->priced++) {
        TRY(poll_every(node, rest->priced, 4 * ROWS_A_POLL));
        rest->costs[rest->priced] =
            cost_beside(rest->problem, rest->elements[rest->priced], interval->order,
                        interval->now.in_count, rest->problem->graph.vertex_count);
    }
    return DC_OK;
}

dc_status residual_offer(residual_graph *rest, search_node *node)
{
    int32_t count = node->interval->now.in_count;
    memcpy(rest->items, node->interval->order, (size_t)count * sizeof *rest->items);
    double cost = rest->paid;
    for (int32_t vertex = 1; vertex < rest->graph.vertex_count; vertex++) {
        rest->items[count] = rest->elements[rest->tree.edge[vertex]];
        cost += cost_beside(rest->problem, rest->items[count], rest->items, count, 0);
        count++;
    }
    return node_offer(node, rest->items, count, -cost);
}
