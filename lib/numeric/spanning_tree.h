/* Minimum spanning trees, and forests of disjoint sets. */
#ifndef DC_NUMERIC_SPANNING_TREE_H
#define DC_NUMERIC_SPANNING_TREE_H

#include "core/heap.h"
#include "core/memory.h"

/* Edges may be parallel, but are no loops. */
typedef struct multigraph {
    int32_t vertex_count;
    int32_t edge_count;
    int32_t *from;
    int32_t *to;
} multigraph;

/* It hangs from vertex 0, so its edges are edge[1] to edge[vertex_count - 1]. */
typedef struct spanning_tree {
    int32_t *parent; /* by vertex */
    int32_t *edge;   /* to the parent */
    int32_t *depth;

    /* Scratch for few vertices. */
    int32_t *waiting;
    double *distance;
    double *pair_cost;
    int32_t *pair_edge;

    /* And for many. An end is twice an edge, plus 1 at its second vertex. */
    int32_t *first_end; /* by vertex, or -1 */
    int32_t *next_end;  /* at the same vertex */
    heap_entry *leaving;
} spanning_tree;

/* Makes room for so many vertices and edges. The caller checks the arena. */
void spanning_tree_allocate(spanning_tree *tree, arena *memory, int32_t vertices, int32_t edges);

/* Finds a cheapest tree that has the edge `forced`, unless that is -1. Returns its cost, or
   INFINITY if the edges of finite cost do not connect the graph. */
double spanning_tree_solve(spanning_tree *tree, const multigraph *graph, const double *costs,
                           int32_t forced);

/* For a cheapest tree: how much more the cheapest costs that differs from it on each edge. */
void spanning_tree_penalties(const spanning_tree *tree, const multigraph *graph,
                             const double *costs, double *penalties);

static inline int32_t spanning_tree_has(const spanning_tree *tree, const multigraph *graph,
                                        int32_t edge)
{
    return tree->edge[graph->from[edge]] == edge || tree->edge[graph->to[edge]] == edge;
}

/* Moves the deeper of two different vertices toward the other, and returns the edge it took. */
static inline int32_t spanning_tree_climb(const spanning_tree *tree, int32_t *one, int32_t *other)
{
    int32_t deeper = tree->depth[*one] >= tree->depth[*other] ? *one : *other;
    *other ^= *one ^ deeper;
    *one = tree->parent[deeper];
    return tree->edge[deeper];
}

/* The set of a vertex in a forest of disjoint sets, whose roots are their own leaders. */
static inline int32_t find_leader(int32_t *leaders, int32_t vertex)
{
    while (leaders[vertex] != vertex) {
        leaders[vertex] = leaders[leaders[vertex]];
        vertex = leaders[vertex];
    }
    return vertex;
}

/* Makes each vertex a set of its own. */
void separate_leaders(int32_t *leaders, int32_t vertex_count);

/* Joins the ends of each of some edges, and counts those that close no cycle. */
int32_t join_leaders(int32_t *leaders, const multigraph *graph, const int32_t *edges,
                     int32_t count);

#endif
