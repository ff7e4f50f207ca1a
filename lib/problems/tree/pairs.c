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

typedef struct pair_space {
    arena memory;
    residual rest;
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
} pair_space;

static int32_t padded(int32_t count)
{
    return (count + ROW_PADDING - 1) / ROW_PADDING * ROW_PADDING;
}

static dc_status open_space(void *workspace, search_node *node)
{
    pair_space *space = workspace;
    arena *memory = &space->memory;
    residual_allocate(&space->rest, memory, node);
    int64_t m = padded(node->oracle->n);
    int64_t n = space->rest.problem->graph.vertex_count;
    n = n < PAIRS_MOST_VERTICES ? n : PAIRS_MOST_VERTICES;
    space->rows = (row_trees){.graph = &space->rest.graph,
                              .pair_of = ARENA_NEW(memory, int32_t, m),
                              .halves = ARENA_NEW(memory, double, m *m),
                              .multipliers = ARENA_NEW(memory, double, m *m),
                              .scratch = ARENA_NEW(memory, double, ROW_PADDING *n *n),
                              .edges = ARENA_NEW(memory, int64_t, n * m),
                              .least = ARENA_NEW(memory, double, m)};
    space->levels = ARENA_NEW(memory, double, m);
    space->best_levels = ARENA_NEW(memory, double, m);
    space->weights = ARENA_NEW(memory, double, m);
    space->usage = ARENA_NEW(memory, double, m);
    space->penalties = ARENA_NEW(memory, double, m);
    return DC_OK;
}

static const workspace_type pair_type = {.size = sizeof(pair_space), .open = open_space};

/* The multipliers of an element with those below it, as shares of the largest half. */
static float *warm_start_row(const search_node *node, int64_t element)
{
    return (float *)node->warm_start + element * (element - 1) / 2;
}

static void start(pair_space *space, search_node *node)
{
    space->rows.stride = padded(space->rest.graph.edge_count);
    space->most_steps = node->has_warm_start ? WARM_STEPS : COLD_STEPS;
    if (!node->has_warm_start) {
        memset(node->warm_start, 0, node->oracle->warm_start_size);
    }
    space->best = space->reviewed = -INFINITY;
    space->rows_loaded = space->rows_solved = space->step = 0;
}

static dc_status load_rows(pair_space *space, search_node *node)
{
    const residual *rest = &space->rest;
    row_trees *rows = &space->rows;
    int64_t stride = rows->stride;
    for (; space->rows_loaded < rest->graph.edge_count; space->rows_loaded++) {
        int32_t edge = space->rows_loaded;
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
        space->weights[edge] = space->usage[edge] = 0;
    }
    return DC_OK;
}

static void write_warm_start(const pair_space *space, search_node *node)
{
    const residual *rest = &space->rest;
    double scale = 1 / greater(rest->problem->largest_half, DBL_MIN);
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        const double *multipliers = space->rows.multipliers + (int64_t)edge * space->rows.stride;
        float *warm_start = warm_start_row(node, rest->elements[edge]);
        for (int32_t other = 0; other < edge; other++) {
            warm_start[rest->elements[other]] = (float)(multipliers[other] * scale);
        }
    }
    node->has_warm_start = true;
}

static dc_status solve_rows(pair_space *space, search_node *node)
{
    int32_t count = space->rest.graph.edge_count;
    for (; space->rows_solved < count; space->rows_solved += ROWS_A_SLICE) {
        TRY(node_poll(node));
        int32_t end = space->rows_solved + ROWS_A_SLICE;
        CHOOSE_KERNELS(tree_kernels, node->unit)
            ->solve_rows(&space->rows, space->rows_solved, end < count ? end : count);
    }
    space->rows_solved = 0;
    return DC_OK;
}

/* Returns the bound that the rows' trees give, and leaves its tree in the residual. */
static double evaluate(pair_space *space)
{
    residual *rest = &space->rest;
    int32_t count = rest->graph.edge_count;
    double fading = space->step == 0 ? 0 : MEMORY;
    for (int32_t edge = 0; edge < count; edge++) {
        space->levels[edge] = rest->costs[edge] + space->rows.least[edge];
        space->weights[edge] *= fading;
    }
    double bound = spanning_tree_solve(&rest->tree, &rest->graph, space->levels, -1);
    for (int32_t vertex = 1; vertex < rest->graph.vertex_count; vertex++) {
        space->weights[rest->tree.edge[vertex]] += 1 - fading;
        space->usage[rest->tree.edge[vertex]]++;
    }
    if (bound > space->best) {
        space->best = bound;
        memcpy(space->best_levels, space->levels, (size_t)count * sizeof *space->levels);
    }
    return bound;
}

/* Each row that is in use pays more for the pairs of its tree, and their other rows pay less. */
static void move_multipliers(pair_space *space, double aim)
{
    const row_trees *rows = &space->rows;
    int64_t stride = rows->stride;
    int32_t size = rows->graph->vertex_count - 1;
    double length = STEP_SHARE * aim / (size * size);
    for (int32_t row = 0; row < rows->graph->edge_count; row++) {
        if (space->weights[row] < LEAST_WEIGHT) {
            continue;
        }
        double change = length * space->weights[row];
        for (int32_t k = 0; k < size; k++) {
            int64_t edge = rows->edges[k * stride + row];
            rows->multipliers[edge * stride + row] += change;
            rows->multipliers[row * stride + edge] -= change;
        }
    }
}

/* Whether the latest rate of progress could still close the node. */
static bool is_worth_going_on(pair_space *space, double target)
{
    if (space->step % REVIEW_STEPS != 0 || space->most_steps == COLD_STEPS) {
        return space->step < space->most_steps;
    }
    double gain = space->best - space->reviewed;
    space->reviewed = space->best;
    return space->step < space->most_steps && HOPE * gain >= target - space->best;
}

static bool is_surer(const pair_space *space, int32_t edge, int32_t rival)
{
    return space->usage[edge] != space->usage[rival]
               ? space->usage[edge] > space->usage[rival]
               : space->penalties[edge] > space->penalties[rival];
}

/* An edge whose other side costs too much at the best levels is fixed. That holds under any
   constraints, as it only uses a bound. Of the tree's other edges, the surest is suggested. */
static void fix_and_suggest(pair_space *space, search_node *node)
{
    residual *rest = &space->rest;
    const multigraph *graph = &rest->graph;
    spanning_tree_penalties(&rest->tree, graph, space->best_levels, space->penalties);
    int32_t chosen = -1;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        bool taken = spanning_tree_has(&rest->tree, graph, edge);
        space->penalties[edge] *= 1 - rounding_error(4.0 * graph->vertex_count, 1);
        double bound = -(rest->paid + space->best + space->penalties[edge]);
        if (bound <= node->cutoff) {
            node_fix_by_bound(node, rest->elements[edge], taken ? DC_IN : DC_OUT, bound);
        } else if (taken && (chosen < 0 || is_surer(space, edge, chosen))) {
            chosen = edge;
        }
    }
    if (chosen < 0) {
        residual_build(rest, node); /* the tree is whole, so this fixes all the rest out */
        return;
    }
    node_suggest(node, rest->elements[chosen], DC_IN);
    node_bound_child(node, DC_OUT, -(rest->paid + space->best + space->penalties[chosen]));
}

static dc_status ascend(pair_space *space, search_node *node)
{
    const residual *rest = &space->rest;
    double edges = rest->graph.vertex_count - 1;
    double farthest = MOST_AIM * edges * edges * rest->problem->largest_half;
    for (;;) {
        TRY(solve_rows(space, node));
        double bound = evaluate(space);
        double target = -node->cutoff - rest->paid;
        if (bound >= target || farthest == 0 || !is_worth_going_on(space, target)) {
            return DC_OK;
        }
        move_multipliers(space, lesser(target - bound, farthest));
        space->step++;
    }
}

static dc_status bound_by_pairs(search_node *node)
{
    int32_t pieces =
        ((const tree_oracle *)node->oracle)->graph.vertex_count - node->interval->now.in_count;
    if (node->oracle->warm_start_size == 0 || pieces > PAIRS_MOST_VERTICES) {
        return tree_level(node, tree_leveling_part.parameter, true);
    }
    pair_space *space = NULL;
    TRY(node_workspace(node, &pair_type, &space));
    residual *rest = &space->rest;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        start(space, node);
    }
    TRY(residual_price(rest, node));
    TRY(load_rows(space, node));
    TRY(ascend(space, node));
    if (-(rest->paid + space->best) > node->cutoff) {
        spanning_tree_solve(&rest->tree, &rest->graph, space->best_levels, -1);
        TRY(residual_offer(rest, node));
    }
    node_bound(node, -(rest->paid + space->best));
    if (!node->closed) {
        write_warm_start(space, node);
        fix_and_suggest(space, node);
    }
    rest->working_at = 0;
    return DC_OK;
}

const part tree_pairs_part = {.name = "pairs", .role = PART_BOUNDER, .run = bound_by_pairs};
