/* Builds the graph of a node, unless the latest one has the same vertices. */
#include "problems/quadratic/sparse/graph.h"

typedef struct graph_store {
    arena memory;
    free_graph graph;
    int32_t *elements; /* those of the view that the graph was built for */
    bool complete;
} graph_store;

static dc_status open_store(void *workspace, search_node *node)
{
    graph_store *store = workspace;
    const quadratic *problem = quadratic_of(node);
    store->elements = ARENA_NEW(&store->memory, int32_t, problem->base.n);
    store->graph.edges = ARENA_NEW(&store->memory, graph_edge, problem->pair_count);
    store->graph.first_arc = ARENA_NEW(&store->memory, int32_t, problem->base.n + 2);
    store->graph.arcs = ARENA_NEW(&store->memory, graph_arc, 2 * problem->pair_count);
    return DC_OK;
}

/* Also counts the arcs of each vertex, two places further on. */
static void list_edges(free_graph *graph, const compressed_matrix *pairs, int32_t tail)
{
    const quadratic_view *view = graph->view;
    int32_t element = view->elements[tail];
    for (int64_t entry = pairs->starts[element + 1] - 1;
         entry >= pairs->starts[element] && pairs->indices[entry] > element; entry--) {
        int32_t head = view->place_of[pairs->indices[entry]];
        if (head >= 0) {
            graph->edges[graph->edge_count++] =
                (graph_edge){tail, head, (int32_t)entry, pairs->values[entry]};
            graph->first_arc[tail + 2]++;
            graph->first_arc[head + 2]++;
        }
    }
}

dc_status graph_of(search_node *node, const free_graph **out)
{
    static const workspace_type type = {sizeof(graph_store), open_store, NULL};
    ASSERT(graph_fits(quadratic_of(node)));
    graph_store *store = NULL;
    TRY(node_workspace(node, &type, &store));
    free_graph *graph = &store->graph;
    int32_t *first = graph->first_arc;
    size_t bytes = (size_t)interval_free_count(node->interval) * sizeof *store->elements;
    int32_t i = 0;
    *out = graph;
    TASK (node, i) {
        AWAIT(quadratic_view_of(node, &graph->view));
        if (store->complete && graph->vertex_count == graph->view->count &&
            memcmp(store->elements, graph->view->elements, bytes) == 0) {
            return DC_OK;
        }
        store->complete = false;
        memcpy(store->elements, graph->view->elements, bytes);
        graph->vertex_count = graph->view->count;
        graph->edge_count = 0;
        memset(first, 0, (size_t)(graph->vertex_count + 2) * sizeof *first);
        for (i = 0; i < graph->vertex_count; i++) {
            list_edges(graph, &quadratic_of(node)->pairs, i);
            YIELD_AFTER(node, quadratic_line_cost(node, store->elements[i]));
        }
        for (i = 0; i < graph->vertex_count; i++) {
            first[i + 2] += first[i + 1];
        }
        for (i = 0; i < graph->edge_count; i++) {
            YIELD_AFTER(node, EDGE_COST);
            graph->arcs[first[graph->edges[i].tail + 1]++] = (graph_arc){graph->edges[i].head, i};
            graph->arcs[first[graph->edges[i].head + 1]++] = (graph_arc){graph->edges[i].tail, i};
        }
        store->complete = true;
    }
    return DC_OK;
}
