/* One-flip local search, which gives a large root its first set in a few passes over the graph. */
#include "problems/quadratic/sparse/sparse.h"

typedef struct flip_sweeper {
    arena memory;
    int64_t swept_node; /* its number */
    bool *taken;        /* by vertex */
} flip_sweeper;

static dc_status open_sweeper(void *workspace, search_node *node)
{
    flip_sweeper *sweeper = workspace;
    sweeper->taken = ARENA_NEW(&sweeper->memory, bool, node->oracle->n);
    return DC_OK;
}

/* A tie flips the vertex, which lets later sweeps get further. */
static void put_on_better_side(const free_graph *graph, bool *taken, int32_t vertex)
{
    double gain = graph_gain(graph, vertex);
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        gain += taken[link.to] ? graph->edges[link.edge].weight : 0;
    }
    taken[vertex] = gain == 0 ? !taken[vertex] : gain > 0;
}

static dc_status sweep_and_offer(search_node *node)
{
    static const workspace_type type = {sizeof(flip_sweeper), open_sweeper, NULL};
    flip_sweeper *sweeper = NULL;
    TRY(node_workspace(node, &type, &sweeper));
    if (sweeper->swept_node == node->number) {
        return DC_OK;
    }
    const free_graph *graph = NULL;
    int32_t sweep = 0;
    int32_t vertex = 0;
    TASK (node, graph, sweep, vertex) {
        AWAIT(graph_of(node, &graph));
        for (sweep = 0; sweep < tuning.quadratic_local_search_sweeps; sweep++) {
            for (vertex = 0; vertex < graph->vertex_count; vertex++) {
                put_on_better_side(graph, sweeper->taken, vertex);
                YIELD_AFTER(node, EDGE_COST + 4 * graph_degree(graph, vertex));
            }
        }
        AWAIT(quadratic_offer(node, graph->view, sweeper->taken));
    }
    sweeper->swept_node = node->number;
    return DC_OK;
}

const part local_search_part = {
    .name = "local-search", .role = PART_HEURISTIC, .run = sweep_and_offer};
