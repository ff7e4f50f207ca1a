/* Xu's heuristics (1984, section 6.5). H1 takes the cheapest tree at what each edge would cost in
   an average tree. H2 takes one edge at a time, and estimates again. H3 stops algorithm I early. */
#include "generic/branch/branch.h"
#include "problems/tree/tree.h"

typedef struct tree_builder {
    arena memory;
    residual_graph residual;
    double *estimates; /* by edge: what it would cost in an average tree */
    bool *taken;       /* by edge */
    bool *usable;      /* by edge: not taken, and closing no cycle */
    int32_t left;      /* edges still to take */
    int32_t lowest;    /* the usable edge of the lowest estimate */
    int64_t splits;    /* H3's */
} tree_builder;

static dc_status open_builder(void *workspace, search_node *node)
{
    tree_builder *builder = workspace;
    residual_allocate(&builder->residual, &builder->memory, node);
    builder->estimates = ARENA_NEW(&builder->memory, double, node->oracle->n);
    builder->taken = ARENA_NEW(&builder->memory, bool, node->oracle->n);
    builder->usable = ARENA_NEW(&builder->memory, bool, node->oracle->n);
    return DC_OK;
}

static const workspace_type heuristic_type = {.size = sizeof(tree_builder), .open = open_builder};

static bool start(tree_builder *builder, search_node *node)
{
    residual_graph *residual = &builder->residual;
    if (!residual_build(residual, node)) {
        return false;
    }
    builder->left = residual->graph.vertex_count - 1;
    memset(builder->taken, 0, (size_t)residual->graph.edge_count * sizeof *builder->taken);
    separate_leaders(residual->leaders, residual->graph.vertex_count);
    return true;
}

/* Returns the share of the other usable edges that a tree with one of them takes. */
static double find_usable(tree_builder *builder)
{
    const residual_graph *residual = &builder->residual;
    const multigraph *graph = &residual->graph;
    int32_t usable_count = 0;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        builder->usable[edge] = find_leader(residual->leaders, graph->from[edge]) !=
                                find_leader(residual->leaders, graph->to[edge]);
        usable_count += builder->usable[edge];
    }
    return usable_count > 1 ? (builder->left - 1.0) / (usable_count - 1) : 0;
}

/* Xu's (6.19), which is (6.16) while nothing is taken. */
static double average_cost(const tree_builder *builder, int32_t edge, double share)
{
    const residual_graph *residual = &builder->residual;
    const double *halves = tree_halves(residual->problem, residual->elements[edge]);
    double cost = residual->costs[edge];
    for (int32_t other = 0; other < residual->graph.edge_count; other++) {
        double weight = builder->taken[other] + share * builder->usable[other];
        cost += 2 * weight * halves[residual->elements[other]];
    }
    return cost;
}

static dc_status estimate(tree_builder *builder, search_node *node)
{
    int32_t count = builder->residual.graph.edge_count;
    double *estimates = builder->estimates;
    int32_t edge = 0;
    double share = 0;
    TASK (node, edge, share) {
        share = find_usable(builder);
        builder->lowest = -1;
        for (edge = 0; edge < count; edge++) {
            if (builder->usable[edge]) {
                estimates[edge] = average_cost(builder, edge, share);
                if (builder->lowest < 0 || estimates[edge] < estimates[builder->lowest]) {
                    builder->lowest = edge;
                }
                YIELD_AFTER(node, count);
            }
        }
    }
    return DC_OK;
}

static dc_status take_by_averages(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    residual_graph *residual = &builder->residual;
    TASK (node) {
        if (!start(builder, node)) {
            return DC_OK;
        }
        AWAIT(residual_price(residual, node));
        AWAIT(estimate(builder, node));
        spanning_tree_solve(&residual->tree, &residual->graph, builder->estimates, -1);
        AWAIT(residual_offer(residual, node));
    }
    return DC_OK;
}

static dc_status take_in_sequence(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    residual_graph *residual = &builder->residual;
    TASK (node) {
        if (!start(builder, node)) {
            return DC_OK;
        }
        AWAIT(residual_price(residual, node));
        for (; builder->left > 0; builder->left--) {
            YIELD(node);
            AWAIT(estimate(builder, node));
            join_leaders(residual->leaders, &residual->graph, &builder->lowest, 1);
            builder->taken[builder->lowest] = true;
        }
        for (int32_t edge = 0; edge < residual->graph.edge_count; edge++) {
            builder->estimates[edge] = !builder->taken[edge];
        }
        spanning_tree_solve(&residual->tree, &residual->graph, builder->estimates, -1);
        AWAIT(residual_offer(residual, node));
    }
    return DC_OK;
}

/* Ends the search as a heuristic ends, after two branchings a vertex. */
static dc_status branch_for_a_while(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    if (builder->splits >= 2 * (int64_t)builder->residual.problem->graph.vertex_count) {
        return STATUS_NO_BRANCHER;
    }
    TASK (node) {
        AWAIT(node_run_part(node, &suggested_part));
        builder->splits++;
    }
    return DC_OK;
}

const part tree_average_part = {.name = "xu-h1", .role = PART_HEURISTIC, .run = take_by_averages};
const part tree_sequential_part = {
    .name = "xu-h2", .role = PART_HEURISTIC, .run = take_in_sequence};
const part tree_early_stop_part = {
    .name = "xu-h3", .role = PART_BRANCHER, .run = branch_for_a_while};
