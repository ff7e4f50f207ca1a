/* The decomposition bound with a Lagrangean multiplier for each pair of edges.

   Let h[i][j] be half of what edges i and j cost together, and u[i][j] = -u[j][i] any multipliers.
   Row i is the problem of the cheapest tree with edge i at the costs h[i][j] + u[i][j], and the
   level of i is its own cost plus that tree's. The multipliers cancel in each tree, so the cheapest
   tree at the levels is a lower bound. The best u gives the first level of reformulation-
   linearisation (Adams and Johnson, 1994; for trees, Pereira, Gendreau and da Cunha, 2015).
   Subgradient steps, from the parent's u, move cost to the row that uses a pair from the row that
   does not. The prices of linear constraints go into the levels. */
#include "dual/step.h"
#include "problems/tree/kernels.h"
#include "problems/tree/tree.h"

enum {
    ROWS_A_BATCH = 16 * ROW_PADDING /* between two yield points */
};

typedef struct pair_ascent {
    arena memory;
    residual_graph residual;
    row_trees rows;
    constraint_prices prices;
    double *levels;      /* by edge */
    double *best_levels; /* those of the best bound */
    double *weights;     /* by edge: how much the latest trees have used it */
    double *usage;       /* by edge: how many of this node's trees have */
    double *penalties;
    double best; /* bound, without what is paid */
} pair_ascent;

static int32_t padded(int32_t count)
{
    return (count + ROW_PADDING - 1) / ROW_PADDING * ROW_PADDING;
}

static dc_status open_ascent(void *workspace, search_node *node)
{
    pair_ascent *ascent = workspace;
    arena *memory = &ascent->memory;
    residual_allocate(&ascent->residual, memory, node);
    int64_t m = padded(node->oracle->n);
    int64_t n = ascent->residual.problem->graph.vertex_count;
    n = n < tuning.tree_pairs_vertices ? n : tuning.tree_pairs_vertices;
    ascent->rows = (row_trees){.graph = &ascent->residual.graph,
                               .pair_of = ARENA_NEW(memory, int32_t, m),
                               .halves = ARENA_NEW(memory, double, m *m),
                               .multipliers = ARENA_NEW(memory, double, m *m),
                               .scratch = ARENA_NEW(memory, double, ROW_PADDING *n *n),
                               .edges = ARENA_NEW(memory, int64_t, n * m),
                               .least = ARENA_NEW(memory, double, m)};
    ascent->levels = ARENA_NEW(memory, double, m);
    ascent->best_levels = ARENA_NEW(memory, double, m);
    ascent->weights = ARENA_NEW(memory, double, m);
    ascent->usage = ARENA_NEW(memory, double, m);
    ascent->penalties = ARENA_NEW(memory, double, m);
    return DC_OK;
}

static const workspace_type pair_type = {.size = sizeof(pair_ascent), .open = open_ascent};

/* The multipliers of an element with those below it, as shares of the largest half. They come
   after the prices. */
static float *warm_start_row(const search_node *node, int64_t element)
{
    return (float *)((double *)node->warm_start + SAVED_PRICES) + element * (element - 1) / 2;
}

/* Writes the pairs of an edge with those below it. */
static void load_row(pair_ascent *ascent, const search_node *node, int32_t edge)
{
    const residual_graph *residual = &ascent->residual;
    row_trees *rows = &ascent->rows;
    int64_t stride = rows->stride;
    const double *halves = tree_halves(residual->problem, residual->elements[edge]);
    const float *warm_start = warm_start_row(node, residual->elements[edge]);
    for (int32_t other = 0; other < edge; other++) {
        int32_t element = residual->elements[other];
        double multiplier = warm_start[element] * residual->problem->largest_half;
        rows->halves[edge * stride + other] = halves[element];
        rows->halves[other * stride + edge] = halves[element];
        rows->multipliers[edge * stride + other] = multiplier;
        rows->multipliers[other * stride + edge] = -multiplier;
    }
    rows->halves[edge * stride + edge] = FORCED_COST;
    rows->multipliers[edge * stride + edge] = 0;
    int32_t from = residual->graph.from[edge];
    int32_t to = residual->graph.to[edge];
    rows->pair_of[edge] = from > to ? from * (from - 1) / 2 + to : to * (to - 1) / 2 + from;
    ascent->weights[edge] = ascent->usage[edge] = 0;
}

static dc_status load_rows(pair_ascent *ascent, search_node *node)
{
    int32_t edge = 0;
    TASK (node, edge) {
        ascent->rows.stride = padded(ascent->residual.graph.edge_count);
        if (!node->has_warm_start) {
            memset(node->warm_start, 0, node->oracle->warm_start_size);
        }
        AWAIT(constraint_prices_load(&ascent->prices, &ascent->memory, node->interval,
                                     !node->has_warm_start));
        constraint_prices_read(&ascent->prices, node->warm_start, SAVED_PRICES);
        for (edge = 0; edge < ascent->residual.graph.edge_count; edge++) {
            load_row(ascent, node, edge);
            YIELD_AFTER(node, INT64_C(8) * edge);
        }
    }
    return DC_OK;
}

static void write_warm_start(const pair_ascent *ascent, search_node *node)
{
    const residual_graph *residual = &ascent->residual;
    double scale = 1 / greater(residual->problem->largest_half, DBL_MIN);
    for (int32_t edge = 0; edge < residual->graph.edge_count; edge++) {
        const double *multipliers = ascent->rows.multipliers + (int64_t)edge * ascent->rows.stride;
        float *warm_start = warm_start_row(node, residual->elements[edge]);
        for (int32_t other = 0; other < edge; other++) {
            warm_start[residual->elements[other]] = (float)(multipliers[other] * scale);
        }
    }
    constraint_prices_write(&ascent->prices, node->warm_start, SAVED_PRICES);
    node->has_warm_start = true;
}

static dc_status solve_rows(const row_trees *rows, search_node *node)
{
    const tree_kernels *kernels = CHOOSE_KERNELS(tree_kernels, node->unit);
    int32_t count = rows->graph->edge_count;
    int32_t first = 0;
    TASK (node, first) {
        for (first = 0; first < count; first += ROWS_A_BATCH) {
            YIELD(node);
            kernels->solve_rows(rows, first,
                                count - first > ROWS_A_BATCH ? first + ROWS_A_BATCH : count);
        }
    }
    return DC_OK;
}

static void charge_levels(pair_ascent *ascent)
{
    for (int32_t edge = 0; edge < ascent->residual.graph.edge_count; edge++) {
        ascent->levels[edge] +=
            constraint_prices_of(&ascent->prices, ascent->residual.elements[edge]) -
            rounding_error(4, fabs(ascent->levels[edge]));
    }
}

/* Measures the residual's tree, and returns what the prices add to its cost. */
static double settle_prices(pair_ascent *ascent, double momentum)
{
    const residual_graph *residual = &ascent->residual;
    constraint_prices_clear(&ascent->prices);
    for (int32_t vertex = 1; vertex < residual->graph.vertex_count; vertex++) {
        constraint_prices_add(&ascent->prices, residual->elements[residual->tree.edge[vertex]], 1);
    }
    constraint_prices_blend(&ascent->prices, 1 - momentum);
    return constraint_prices_total(&ascent->prices, 4.0 * residual->graph.vertex_count);
}

/* Returns the bound that the rows' trees give, and leaves its tree in the residual. */
static double evaluate(pair_ascent *ascent, double momentum)
{
    residual_graph *residual = &ascent->residual;
    int32_t count = residual->graph.edge_count;
    for (int32_t edge = 0; edge < count; edge++) {
        ascent->levels[edge] = residual->costs[edge] + ascent->rows.least[edge];
        ascent->weights[edge] *= momentum;
    }
    if (ascent->prices.count > 0) {
        charge_levels(ascent);
    }
    double bound = spanning_tree_solve(&residual->tree, &residual->graph, ascent->levels, -1);
    bound += settle_prices(ascent, momentum);
    for (int32_t vertex = 1; vertex < residual->graph.vertex_count; vertex++) {
        ascent->weights[residual->tree.edge[vertex]] += 1 - momentum;
        ascent->usage[residual->tree.edge[vertex]]++;
    }
    if (bound > ascent->best) {
        ascent->best = bound;
        constraint_prices_keep(&ascent->prices);
        memcpy(ascent->best_levels, ascent->levels, (size_t)count * sizeof *ascent->levels);
    }
    return bound;
}

/* Each row that is in use pays more for the pairs of its tree, and their other rows pay less. The
   number of a tree's pairs stands in for the subgradient's squared norm. */
static void move_multipliers(pair_ascent *ascent, double gap)
{
    const row_trees *rows = &ascent->rows;
    int64_t stride = rows->stride;
    int32_t size = rows->graph->vertex_count - 1;
    double length = step_length(&(step_control){.size = tuning.tree_step_size}, gap, size * size);
    for (int32_t row = 0; row < rows->graph->edge_count; row++) {
        if (ascent->weights[row] < tuning.tree_least_weight) {
            continue;
        }
        double change = length * ascent->weights[row];
        for (int32_t k = 0; k < size; k++) {
            int64_t edge = rows->edges[k * stride + row];
            rows->multipliers[edge * stride + row] += change;
            rows->multipliers[row * stride + edge] -= change;
        }
    }
}

/* Where the constraints leave no tree, their prices raise the bound without end. So one above this
   proves it. */
static double above_any_tree(const pair_ascent *ascent)
{
    const residual_graph *residual = &ascent->residual;
    return ascent->prices.count == 0
               ? INFINITY
               : 2.0 *
                     (residual->graph.edge_count +
                      residual->graph.vertex_count * residual->graph.vertex_count) *
                     residual_typical_cost(residual);
}

/* A cold start takes all its steps, and a warm one stops when it stalls. */
static dc_status ascend(pair_ascent *ascent, search_node *node)
{
    const residual_graph *residual = &ascent->residual;
    double edges = residual->graph.vertex_count - 1;
    double largest_gap = tuning.tree_largest_gap * edges * edges * residual->problem->largest_half;
    int32_t most_steps = node->has_warm_start ? tuning.tree_warm_steps : tuning.tree_cold_steps;
    double first_price = (node->has_warm_start ? tuning.tree_warm_price : tuning.tree_cold_price) *
                         residual_typical_cost(residual);
    double ceiling = above_any_tree(ascent);
    int32_t step = 0;
    double tested = -INFINITY; /* the best bound at the latest stall test */
    TASK (node, step, tested) {
        ascent->best = -INFINITY;
        for (step = 0;; step++) {
            AWAIT(solve_rows(&ascent->rows, node));
            double bound = evaluate(ascent, step == 0 ? 0 : tuning.tree_momentum);
            double target = lesser(-node->cutoff - residual->paid, ceiling);
            bool repriced = constraint_prices_adapt(&ascent->prices, first_price);
            if (bound >= target || (largest_gap == 0 && !repriced) || step >= most_steps) {
                break;
            }
            if (node->has_warm_start && step % tuning.tree_stall_period == 0) {
                if (step > 0 && has_stalled(ascent->best - tested, tuning.tree_horizon,
                                            target - ascent->best)) {
                    break;
                }
                tested = ascent->best;
            }
            move_multipliers(ascent, lesser(target - bound, largest_gap));
        }
        constraint_prices_restore(&ascent->prices);
        ascent->best = ascent->best >= ceiling ? INFINITY : ascent->best;
    }
    return DC_OK;
}

static bool is_surer(const pair_ascent *ascent, int32_t edge, int32_t rival)
{
    return ascent->usage[edge] != ascent->usage[rival]
               ? ascent->usage[edge] > ascent->usage[rival]
               : ascent->penalties[edge] > ascent->penalties[rival];
}

/* An edge whose other side costs too much at the best levels is fixed. That holds under any
   constraints, as it only uses a bound. Of the tree's other edges, the surest is suggested. */
static void fix_and_suggest(pair_ascent *ascent, search_node *node)
{
    residual_graph *residual = &ascent->residual;
    const multigraph *graph = &residual->graph;
    spanning_tree_penalties(&residual->tree, graph, ascent->best_levels, ascent->penalties);
    int32_t chosen = -1;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        bool taken = spanning_tree_has(&residual->tree, graph, edge);
        ascent->penalties[edge] *= 1 - rounding_error(4.0 * graph->vertex_count, 1);
        double bound = -(residual->paid + ascent->best + ascent->penalties[edge]);
        if (bound <= node->cutoff) {
            node_fix_by_bound(node, residual->elements[edge], taken ? DC_IN : DC_OUT, bound);
        } else if (taken && (chosen < 0 || is_surer(ascent, edge, chosen))) {
            chosen = edge;
        }
    }
    if (chosen < 0) {
        residual_build(residual, node); /* the tree is whole, so this fixes all the rest out */
        return;
    }
    node_suggest(node, residual->elements[chosen], DC_IN);
    node_bound_child(node, DC_OUT, -(residual->paid + ascent->best + ascent->penalties[chosen]));
}

static dc_status bound_by_multipliers(search_node *node)
{
    pair_ascent *ascent = NULL;
    TRY(node_workspace(node, &pair_type, &ascent));
    residual_graph *residual = &ascent->residual;
    TASK (node) {
        if (!residual_build(residual, node)) {
            return DC_OK;
        }
        ASSERT(residual->graph.edge_count <= KEY_EDGE_MASK);
        AWAIT(residual_price(residual, node));
        AWAIT(load_rows(ascent, node));
        AWAIT(ascend(ascent, node));
        if (-(residual->paid + ascent->best) > node->cutoff) {
            spanning_tree_solve(&residual->tree, &residual->graph, ascent->best_levels, -1);
            AWAIT(residual_offer(residual, node));
        }
        node_bound(node, -(residual->paid + ascent->best));
        if (!node->closed) {
            write_warm_start(ascent, node);
            fix_and_suggest(ascent, node);
        }
    }
    return DC_OK;
}

/* Neither bound takes an edge before its last yield point, so a resumption chooses alike. */
static dc_status bound_by_pairs(search_node *node)
{
    int32_t pieces =
        ((const tree_oracle *)node->oracle)->graph.vertex_count - node->interval->now.in_count;
    if (node->oracle->warm_start_size == 0 || pieces > tuning.tree_pairs_vertices) {
        return node_run_part(node, &tree_leveling_part);
    }
    return bound_by_multipliers(node);
}

const part tree_pairs_part = {.name = "pairs", .role = PART_BOUNDER, .run = bound_by_pairs};
