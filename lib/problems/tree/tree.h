/* The quadratic minimum spanning tree: its oracle, what is left of it at a node, and its parts.
   Figures here are costs; a node's scores are their negatives. */
#ifndef DC_PROBLEMS_TREE_TREE_H
#define DC_PROBLEMS_TREE_TREE_H

#include "core/tuning.h"
#include "dual/constraint_prices.h"
#include "engine/part.h"
#include "numeric/spanning_tree.h"

enum {
    TREE_MOST_VERTICES = 2000, /* scoring a tree takes their square, with no pause */
    TREE_MOST_EDGES = 20000    /* the pairs take 8 bytes each */
};

typedef struct tree_oracle {
    dc_oracle base;
    multigraph graph;
    double *costs;
    double *halves; /* symmetric, with a zero diagonal: half of what two edges cost together */
    double largest_half;
    bool adjacent_only; /* only edges that meet cost anything together */
} tree_oracle;

static inline const double *tree_halves(const tree_oracle *problem, int32_t element)
{
    return problem->halves + (int64_t)element * problem->base.n;
}

static inline bool tree_edges_meet(const multigraph *graph, int32_t one, int32_t other)
{
    return graph->from[one] == graph->from[other] || graph->from[one] == graph->to[other] ||
           graph->to[one] == graph->from[other] || graph->to[one] == graph->to[other];
}

/* A node's problem: the graph of its free edges, with those that are in contracted. */
typedef struct residual_graph {
    const tree_oracle *problem;
    multigraph graph;
    int32_t *elements; /* by edge, ascending */
    double *costs; /* by edge: its own cost and its pairs with those that are in, rounded down */
    double paid;   /* by the edges that are in, rounded down */
    spanning_tree tree;

    /* Scratch. */
    int32_t *leaders;
    int32_t *names;
    int32_t *items;
} residual_graph;

/* The caller checks the arena. */
void residual_allocate(residual_graph *residual, arena *memory, const search_node *node);

/* Fixes out the edges that would close a cycle, and describes what is left. Returns false, having
   bounded the node, if that is less than two vertices or has no tree. */
bool residual_build(residual_graph *residual, search_node *node);

/* Then finds the costs. It may pause. */
dc_status residual_price(residual_graph *residual, search_node *node);

/* About what one edge adds to a tree's cost, as a size; above 0. */
double residual_typical_cost(const residual_graph *residual);

/* Offers residual->tree, with the edges that are in. Any fixing comes after it. It may pause. */
dc_status residual_offer(residual_graph *residual, search_node *node);

extern const part tree_decomposition_part;
extern const part tree_leveling_part;
extern const part tree_leveling_bound_part; /* only the bound: it offers and suggests nothing */
extern const part tree_adjacent_part;
extern const part tree_average_part;
extern const part tree_sequential_part;
extern const part tree_early_stop_part;
extern const part tree_tabu_part;
extern const part tree_pairs_part;
extern const registry tree_registry;

#endif
