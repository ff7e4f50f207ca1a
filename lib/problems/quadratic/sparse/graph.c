/* Builds the graph of a node. */
#include "problems/quadratic/sparse/graph.h"

#include <string.h>

typedef struct graph_store {
    arena memory;
    free_graph graph;
    int32_t *elements; /* those of the view that the graph was built for */
} graph_store;

static dc_status open_store(void *workspace, node *at)
{
    graph_store *store = workspace;
    const quadratic *problem = quadratic_of(at);
    store->elements = ARENA_NEW(&store->memory, int32_t, problem->base.n);
    store->graph.edges = ARENA_NEW(&store->memory, graph_edge, problem->pair_count);
    store->graph.first_arc = ARENA_NEW(&store->memory, int32_t, problem->base.n + 2);
    store->graph.arcs = ARENA_NEW(&store->memory, graph_arc, 2 * problem->pair_count);
    return DC_OK;
}

static void list_edges(free_graph *graph, const compressed_matrix *pairs)
{
    const quadratic_view *view = graph->view;
    graph->edge_count = 0;
    for (int32_t tail = 0; tail < view->count; tail++) {
        int32_t element = view->elements[tail];
        for (int64_t entry = pairs->starts[element + 1] - 1;
             entry >= pairs->starts[element] && pairs->indices[entry] > element; entry--) {
            int32_t head = view->place_of[pairs->indices[entry]];
            if (head >= 0) {
                graph->edges[graph->edge_count++] =
                    (graph_edge){tail, head, (int32_t)entry, pairs->values[entry]};
            }
        }
    }
}

static void list_arcs(free_graph *graph)
{
    int32_t *first = graph->first_arc;
    memset(first, 0, (size_t)(graph->vertex_count + 2) * sizeof *first);
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        first[graph->edges[edge].tail + 2]++;
        first[graph->edges[edge].head + 2]++;
    }
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        first[vertex + 2] += first[vertex + 1];
    }
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        const graph_edge *ends = &graph->edges[edge];
        graph->arcs[first[ends->tail + 1]++] = (graph_arc){ends->head, edge};
        graph->arcs[first[ends->head + 1]++] = (graph_arc){ends->tail, edge};
    }
}

dc_status graph_of(node *at, const free_graph **out)
{
    static const workspace_type type = {sizeof(graph_store), open_store, NULL};
    graph_store *store = NULL;
    TRY(node_workspace(at, &type, &store));
    free_graph *graph = &store->graph;
    TRY(quadratic_view_of(at, &graph->view));
    size_t size = (size_t)graph->view->count * sizeof *store->elements;
    if (graph->vertex_count != graph->view->count ||
        memcmp(store->elements, graph->view->elements, size) != 0) {
        graph->vertex_count = graph->view->count;
        memcpy(store->elements, graph->view->elements, size);
        list_edges(graph, &quadratic_of(at)->pairs);
        list_arcs(graph);
    }
    *out = graph;
    return DC_OK;
}
