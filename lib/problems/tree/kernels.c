/* Spanning trees with no branch on the data. The cheapest edge at a vertex is in the tree. The
   vertex can then go, if each two of its neighbours are joined at the dearer of their edges to it:
   at any price, the other vertices stay connected exactly as they were. */
#include "problems/tree/kernels.h"

#include "numeric/reals.h"
#include "numeric/simd.h"

/* The pairs of a vertex with those below it. */
static inline reals *pairs_below(const row_trees *rows, int32_t vertex)
{
    return (reals *)rows->scratch + vertex * (vertex - 1) / 2;
}

static void load_keys(const row_trees *rows, int32_t first_row)
{
    const multigraph graph = *rows->graph;
    reals *pairs = pairs_below(rows, 0);
    int32_t pair_count = graph.vertex_count * (graph.vertex_count - 1) / 2;
    for (int32_t pair = 0; pair < pair_count; pair++) {
        pairs[pair] = reals_all(INFINITY);
    }
    const double *halves = rows->halves + first_row;
    const double *multipliers = rows->multipliers + first_row;
    int64_t stride = rows->stride;
    for (int64_t edge = 0; edge < graph.edge_count; edge++) {
        reals cost = reals_load(halves + edge * stride) + reals_load(multipliers + edge * stride);
        reals key = (reals)(((real_mask)cost & ~(int64_t)KEY_EDGE_MASK) | edge);
        reals *pair = pairs + rows->pair_of[edge];
        *pair = reals_min(*pair, key);
    }
}

static reals eliminate(const row_trees *rows, int32_t vertex)
{
    const reals *leaving = pairs_below(rows, vertex);
    reals *pair = pairs_below(rows, 0);
    reals cheapest = leaving[0];
    for (int32_t one = 1; one < vertex; one++) {
        reals key = leaving[one];
        cheapest = reals_min(cheapest, key);
        for (int32_t other = 0; other < one; other++, pair++) {
            *pair = reals_min(*pair, reals_max(key, leaving[other]));
        }
    }
    return cheapest;
}

static void solve_rows(const row_trees *rows, int32_t first, int32_t end)
{
    int32_t n = rows->graph->vertex_count;
    double error_share = rounding_error(2 * KEY_EDGE_MASK + 4 * n, 1);
    for (int32_t row = first; row < end; row += REAL_LANES) {
        load_keys(rows, row);
        reals total = {0};
        reals size = {0};
        for (int32_t vertex = n - 1; vertex > 0; vertex--) {
            reals key = eliminate(rows, vertex);
            real_mask edges = (real_mask)key & KEY_EDGE_MASK;
            memcpy(rows->edges + (int64_t)(vertex - 1) * rows->stride + row, &edges, sizeof edges);
            reals cost = (reals)(((real_mask)key ^ edges) & (key > FORCED_COST / 2));
            total += cost;
            size += reals_max(cost, -cost);
        }
        reals_store(rows->least + row, total - error_share * size);
    }
}

const tree_kernels KERNEL_TABLE(tree_kernels) = {.solve_rows = solve_rows};
