/* Builds the graph of a node. */
#include "problems/quadratic/sparse/graph.h"

#include <string.h>

typedef struct progress {
    int32_t tails;
    int32_t summed;
    int32_t edges;
} progress;

typedef struct graph_store {
    arena memory;
    free_graph graph;
    int32_t *elements; /* those of the view that the graph was built for */
    int64_t working_at;
    progress done;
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

static dc_status build(free_graph *graph, progress *done, search_node *node)
{
    int32_t *first = graph->first_arc;
    for (; done->tails < graph->vertex_count; done->tails++) {
        TRY(poll_every(node, done->tails, LINES_A_POLL));
        list_edges(graph, &quadratic_of(node)->pairs, done->tails);
    }
    for (; done->summed < graph->vertex_count; done->summed++) {
        first[done->summed + 2] += first[done->summed + 1];
    }
    for (; done->edges < graph->edge_count; done->edges++) {
        TRY(poll_every(node, done->edges, ITEMS_A_POLL));
        int32_t edge = done->edges;
        const graph_edge *ends = &graph->edges[edge];
        graph->arcs[first[ends->tail + 1]++] = (graph_arc){ends->head, edge};
        graph->arcs[first[ends->head + 1]++] = (graph_arc){ends->tail, edge};
    }
    return DC_OK;
}

dc_status graph_of(search_node *node, const free_graph **out)
{
    static const workspace_type type = {sizeof(graph_store), open_store, NULL};
    graph_store *store = NULL;
    TRY(node_workspace(node, &type, &store));
    free_graph *graph = &store->graph;
    TRY(job_resumes(node, store->working_at) ? DC_OK : quadratic_view_of(node, &graph->view));
    size_t size = (size_t)graph->view->count * sizeof *store->elements;
    if (graph->vertex_count != graph->view->count ||
        memcmp(store->elements, graph->view->elements, size) != 0) {
        graph->vertex_count = graph->view->count;
        memcpy(store->elements, graph->view->elements, size);
        graph->edge_count = 0;
        memset(graph->first_arc, 0, (size_t)(graph->vertex_count + 2) * sizeof(int32_t));
        store->done = (progress){0};
    }
    store->working_at = node->number;
    TRY(build(graph, &store->done, node));
    store->working_at = 0;
    *out = graph;
    return DC_OK;
}
