/* Many minimum spanning trees of one graph at once, each in its own lane of a vector. */
#ifndef DC_PROBLEMS_TREE_KERNELS_H
#define DC_PROBLEMS_TREE_KERNELS_H

#include "numeric/cpu.h"
#include "numeric/spanning_tree.h"

enum {
    ROW_PADDING = 8,
    /* A key is a cost whose last bits are replaced by its edge, so that no two are equal. */
    KEY_EDGE_MASK = 2047
};

/* A cost that forces an edge into its own row's tree, and is left out of the sum. */
#define FORCED_COST (-1e300)

/* In the tables the cost of edge j in row i stands at [j * stride + i]. */
typedef struct row_trees {
    const multigraph *graph;
    int32_t stride;   /* a multiple of ROW_PADDING */
    int32_t *pair_of; /* by edge: high * (high - 1) / 2 + low, of its two vertices */
    double *halves;
    double *multipliers;
    double *scratch; /* ROW_PADDING * vertices^2 */

    int64_t *edges; /* row i's tree has the edges [k * stride + i], for k below vertices - 1 */
    double *least;  /* by row: no more than its tree costs, by a margin for one further sum */
} row_trees;

typedef struct tree_kernels {
    /* Solves some rows, at the costs halves + multipliers. The first is a multiple of ROW_PADDING,
       and the graph is connected. */
    void (*solve_rows)(const row_trees *rows, int32_t first, int32_t end);
} tree_kernels;

DECLARE_KERNELS(tree_kernels, tree_kernels);

#endif
