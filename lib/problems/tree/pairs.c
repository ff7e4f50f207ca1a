/* The decomposition bound with a Lagrangean multiplier for each pair of edges.

   What two edges cost together may be split between their two rows in any way, and the bound stays
   true. The best split gives the first level of reformulation-linearisation (Adams and Johnson,
   1994; for trees, Pereira, Gendreau and da Cunha, 2015). Subgradient steps move cost to the row
   that uses a pair from the row that does not, starting from the parent's split. */
#include "numeric/reals.h"
#include "problems/tree/kernels.h"
#include "problems/tree/tree.h"

enum {
    /* More steps at a node give fewer nodes, each of them slower. */
    COLD_STEPS = 300,
    WARM_STEPS = 30,
    REVIEW_STEPS = 6,
    ROWS_A_SLICE = 16 * ROW_PADDING
};

/* A node goes on while so many more reviews like the latest would close it. */
static const double HOPE = 4;

/* A step is this multiple of the gap, shared among a tree's pairs; longer ones oscillate. */
static const double STEP_SHARE = 4;

/* A gap that no multipliers close counts as this share of the largest half for each pair. */
static const double MOST_AIM = 0.03;

/* What a row keeps of its weight from step to step, and the weight below which it rests. */
static const double MEMORY = 0.5;
static const double LEAST_WEIGHT = 0.05;

typedef struct pair_ascent {
    arena memory;
    residual_graph rest;
    row_trees rows;
    double *levels;      /* by edge */
    double *best_levels; /* those of the best bound */
    double *weights;     /* by edge: how much the latest trees have used it */
    double *usage;       /* by edge: how many of this node's trees have */
    double *penalties;
    double best;     /* bound, without what is paid */
    double reviewed; /* the same, REVIEW_STEPS ago at most */
    int32_t rows_loaded;
    int32_t rows_solved; /* in this step */
    int32_t step;
    int32_t most_steps;
} pair_ascent;

static int32_t padded(int32_t count)
{
    return (count + ROW_PADDING - 1) / ROW_PADDING * ROW_PADDING;
}

static dc_status open_ascent(void *workspace, search_node *node)
{
    pair_ascent *ascent = workspace;
    arena *memory = &ascent->memory;
    residual_allocate(&ascent->rest, memory, node);
    int64_t m = padded(node->oracle->n);
    int64_t n = ascent->rest.problem->graph.vertex_count;
    n = n < PAIRS_MOST_VERTICES ? n : PAIRS_MOST_VERTICES;
    ascent->rows = (row_trees){.graph = &ascent->rest.graph,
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

/* The multipliers of an element with those below it, as shares of the largest half. */
static float *warm_start_row(const search_node *node, int64_t element)
{
    return (float *)node->warm_start + element * (element - 1) / 2;
}

static void start(pair_ascent *ascent, search_node *node)
{
    ascent->rows.stride = padded(ascent->rest.graph.edge_count);
    ascent->most_steps = node->has_warm_start ? WARM_STEPS : COLD_STEPS;
    if (!node->has_warm_start) {
        memset(node->warm_start, 0, node->oracle->warm_start_size);
    }
    ascent->best = ascent->reviewed = -INFINITY;
    ascent->rows_loaded = ascent->rows_solved = ascent->step = 0;
}

static dc_status load_rows(pair_ascent *ascent, search_node *node)
{
    const residual_graph *rest = &ascent->rest;
    row_trees *rows = &ascent->rows;
    int64_t stride = rows->stride;
    for (; ascent->rows_loaded < rest->graph.edge_count; ascent->rows_loaded++) {
        int32_t edge = ascent->rows_loaded;
        TRY(poll_every(node, edge, ROWS_A_SLICE));
        const double *halves = tree_halves(rest->problem, rest->elements[edge]);
        const float *warm_start = warm_start_row(node, rest->elements[edge]);
        for (int32_t other = 0; other < edge; other++) {
            int32_t element = rest->elements[other];
            double multiplier = warm_start[element] * rest->problem->largest_half;
            rows->halves[edge * stride + other] = halves[element];
            rows->halves[other * stride + edge] = halves[element];
            rows->multipliers[edge * stride + other] = multiplier;
            rows->multipliers[other * stride + edge] = -multiplier;
        }
        rows->halves[edge * stride + edge] = FORCED_COST;
        rows->multipliers[edge * stride + edge] = 0;
        int32_t from = rest->graph.from[edge];
        int32_t to = rest->graph.to[edge];
        rows->pair_of[edge] = from > to ? from * (from - 1) / 2 + to : to * (to - 1) / 2 + from;
        ascent->weights[edge] = ascent->usage[edge] = 0;
    }
    return DC_OK;
}

static void write_warm_start(const pair_ascent *ascent, search_node *node)
{
    const residual_graph *rest = &ascent->rest;
    double scale = 1 / greater(rest->problem->largest_half, DBL_MIN);
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        const double *multipliers = ascent->rows.multipliers + (int64_t)edge * ascent->rows.stride;
        float *warm_start = warm_start_row(node, rest->elements[edge]);
        for (int32_t other = 0; other < edge; other++) {
            warm_start[rest->elements[other]] = (float)(multipliers[other] * scale);
        }
    }
    node->has_warm_start = true;
}

static dc_status solve_rows(pair_ascent *ascent, search_node *node)
{
    int32_t count = ascent->rest.graph.edge_count;
    for (; ascent->rows_solved < count; ascent->rows_solved += ROWS_A_SLICE) {
        TRY(node_poll(node));
        int32_t end = ascent->rows_solved + ROWS_A_SLICE;
        CHOOSE_KERNELS(tree_kernels, node->unit)
            ->solve_rows(&ascent->rows, ascent->rows_solved, end < count ? end : count);
    }
    ascent->rows_solved = 0;
    return DC_OK;
}

/* Returns the bound that the rows' trees give, and leaves its tree in the residual. */
static double evaluate(pair_ascent *ascent)
{
    residual_graph *rest = &ascent->rest;
    int32_t count = rest->graph.edge_count;
    double fading = ascent->step == 0 ? 0 : MEMORY;
    for (int32_t edge = 0; edge < count; edge++) {
        ascent->levels[edge] = rest->costs[edge] + ascent->rows.least[edge];
        ascent->weights[edge] *= fading;
    }
    double bound = spanning_tree_solve(&rest->tree, &rest->graph, ascent->levels, -1);
    for (int32_t vertex = 1; vertex < rest->graph.vertex_count; vertex++) {
        ascent->weights[rest->tree.edge[vertex]] += 1 - fading;
        ascent->usage[rest->tree.edge[vertex]]++;
    }
    if (bound > ascent->best) {
        ascent->best = bound;
        memcpy(ascent->best_levels, ascent->levels, (size_t)count * sizeof *ascent->levels);
    }
    return bound;
}

/* Each row that is in use pays more for the pairs of its tree, and their other rows pay less. */
static void move_multipliers(pair_ascent *ascent, double gap)
{
    const row_trees *rows = &ascent->rows;
    int64_t stride = rows->stride;
    int32_t size = rows->graph->vertex_count - 1;
    double length = STEP_SHARE * gap / (size * size);
    for (int32_t row = 0; row < rows->graph->edge_count; row++) {
        if (ascent->weights[row] < LEAST_WEIGHT) {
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

/* Whether the latest rate of progress could still close the node. */
static bool may_still_close(pair_ascent *ascent, double target)
{
    if (ascent->step % REVIEW_STEPS != 0 || ascent->most_steps == COLD_STEPS) {
        return ascent->step < ascent->most_steps;
    }
    double gain = ascent->best - ascent->reviewed;
    ascent->reviewed = ascent->best;
    return ascent->step < ascent->most_steps && HOPE * gain >= target - ascent->best;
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
    residual_graph *rest = &ascent->rest;
    const multigraph *graph = &rest->graph;
    spanning_tree_penalties(&rest->tree, graph, ascent->best_levels, ascent->penalties);
    int32_t chosen = -1;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        bool taken = spanning_tree_has(&rest->tree, graph, edge);
        ascent->penalties[edge] *= 1 - rounding_error(4.0 * graph->vertex_count, 1);
        double bound = -(rest->paid + ascent->best + ascent->penalties[edge]);
        if (bound <= node->cutoff) {
            node_fix_by_bound(node, rest->elements[edge], taken ? DC_IN : DC_OUT, bound);
        } else if (taken && (chosen < 0 || is_surer(ascent, edge, chosen))) {
            chosen = edge;
        }
    }
    if (chosen < 0) {
        residual_build(rest, node); /* the tree is whole, so this fixes all the rest out */
        return;
    }
    node_suggest(node, rest->elements[chosen], DC_IN);
    node_bound_child(node, DC_OUT, -(rest->paid + ascent->best + ascent->penalties[chosen]));
}

static dc_status ascend(pair_ascent *ascent, search_node *node)
{
    const residual_graph *rest = &ascent->rest;
    double edges = rest->graph.vertex_count - 1;
    double largest_gap = MOST_AIM * edges * edges * rest->problem->largest_half;
    for (;;) {
        TRY(solve_rows(ascent, node));
        double bound = evaluate(ascent);
        double target = -node->cutoff - rest->paid;
        if (bound >= target || largest_gap == 0 || !may_still_close(ascent, target)) {
            return DC_OK;
        }
        move_multipliers(ascent, lesser(target - bound, largest_gap));
        ascent->step++;
    }
}

static dc_status bound_by_pairs(search_node *node)
{
    int32_t pieces =
        ((const tree_oracle *)node->oracle)->graph.vertex_count - node->interval->now.in_count;
    if (node->oracle->warm_start_size == 0 || pieces > PAIRS_MOST_VERTICES) {
        return tree_level(node, tree_leveling_part.parameter, true);
    }
    pair_ascent *ascent = NULL;
    TRY(node_workspace(node, &pair_type, &ascent));
    residual_graph *rest = &ascent->rest;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        start(ascent, node);
    }
    TRY(residual_price(rest, node));
    TRY(load_rows(ascent, node));
    TRY(ascend(ascent, node));
    if (-(rest->paid + ascent->best) > node->cutoff) {
        spanning_tree_solve(&rest->tree, &rest->graph, ascent->best_levels, -1);
        TRY(residual_offer(rest, node));
    }
    node_bound(node, -(rest->paid + ascent->best));
    if (!node->closed) {
        write_warm_start(ascent, node);
        fix_and_suggest(ascent, node);
    }
    rest->working_at = 0;
    return DC_OK;
}

const part tree_pairs_part = {.name = "pairs", .role = PART_BOUNDER, .run = bound_by_pairs};
