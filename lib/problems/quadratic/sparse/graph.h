/* The graph of a node: its free elements are the vertices, and the pairs among them the edges. */
#ifndef DC_QUADRATIC_SPARSE_GRAPH_H
#define DC_QUADRATIC_SPARSE_GRAPH_H

#include "problems/quadratic/quadratic.h"

enum {
    GRAPH_MOST_SIZE = 1 << 25, /* elements and pairs; a few dozen times this must fit 32 bits */
    EDGE_COST = 32 /* for YIELD_AFTER: a step on one edge, which may miss the cache at both ends */
};

typedef struct graph_edge {
    int32_t tail; /* of the two vertices, that with the lower element */
    int32_t head;
    int32_t entry; /* in the line of the tail's element */
    double weight;
} graph_edge;

typedef struct graph_arc {
    int32_t to;
    int32_t edge;
} graph_arc;

typedef struct free_graph {
    const quadratic_view *view; /* the vertices are its places */
    int32_t vertex_count;
    int32_t edge_count;
    graph_edge *edges;
    int32_t *first_arc; /* by vertex, and one more */
    graph_arc *arcs;
} free_graph;

static inline bool graph_fits(const quadratic *problem)
{
    return problem->base.n + problem->pair_count <= GRAPH_MOST_SIZE;
}

static inline double graph_gain(const free_graph *graph, int32_t vertex)
{
    return graph->view->gains[graph->view->elements[vertex]];
}

static inline int32_t graph_degree(const free_graph *graph, int32_t vertex)
{
    return graph->first_arc[vertex + 1] - graph->first_arc[vertex];
}

/* Brings the node's one graph, and its view, up to date. They stay so until the next call. It may
   pause, and needs graph_fits. */
dc_status graph_of(search_node *node, const free_graph **out);

#endif
