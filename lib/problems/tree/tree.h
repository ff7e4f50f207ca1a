/* The quadratic minimum spanning tree: its oracle, what is left of it at a node, and its parts.
   Figures here are costs; a node's scores are their negatives. */
#ifndef DC_PROBLEMS_TREE_TREE_H
#define DC_PROBLEMS_TREE_TREE_H

#include "engine/polling.h"
#include "numeric/spanning_tree.h"

enum {
    TREE_MOST_VERTICES = 2000, /* scoring a tree takes their square, with no poll */
    TREE_MOST_EDGES = 20000,   /* the pairs take 8 bytes each */

    /* Pair multipliers cost the cube of the vertices an edge, so beyond these leveling serves. */
    PAIRS_MOST_VERTICES = 64,
    PAIRS_MOST_EDGES = 2047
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
    int64_t working_at; /* the number of the node that its part has started on, or 0 */
    int32_t priced;     /* the edges whose costs are ready */

    /* Scratch. */
    int32_t *leaders;
    int32_t *names;
    int32_t *items;
} residual_graph;

/* The caller checks the arena. */
void residual_allocate(residual_graph *rest, arena *memory, const search_node *node);

/* Fixes out the edges that would close a cycle, and describes what is left. Returns false, having
   bounded the node, if that is less than two vertices or has no tree. */
bool residual_build(residual_graph *rest, search_node *node);

/* Then finds the costs. It may be paused, and does nothing once it has ended. */
dc_status residual_price(residual_graph *rest, search_node *node);

/* Whether the part was paused on this node, so that all is as it left it. */
static inline bool residual_resumes(const residual_graph *rest, const search_node *node)
{
    return job_resumes(node, rest->working_at);
}

/* Offers rest->tree, with the edges that are in. Any fixing comes after it. */
dc_status residual_offer(residual_graph *rest, search_node *node);

/* Bounds a node by so many iterations of leveling. If `guides`, also offers the first iteration's
   tree and suggests the edge of its lowest level. */
dc_status tree_level(search_node *node, int32_t iterations, bool guides);

extern const part tree_decomposition_part;
extern const part tree_leveling_part;
extern const part tree_adjacent_part;
extern const part tree_average_part;
extern const part tree_sequential_part;
extern const part tree_early_stop_part;
extern const part tree_tabu_part;
extern const part tree_pairs_part;
extern const registry tree_registry;

#endif
