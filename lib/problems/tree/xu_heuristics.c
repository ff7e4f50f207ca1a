/* Xu's heuristics H1, H2 and H3 (1984, section 6.5). */
#include "generic/branch/branch.h"
#include "problems/tree/tree.h"

typedef struct tree_builder {
    arena memory;
    residual_graph rest;
    double *estimates; /* by edge: what it would cost in an average tree */
    bool *taken;       /* by edge */
    bool *usable;      /* by edge: not taken, and closing no cycle */
    int32_t left;      /* edges still to take */
    int32_t estimated; /* edges, for the next to be taken */
    double share;      /* of the usable edges that a tree takes */
    int32_t lowest;
    int64_t splits; /* H3's */
} tree_builder;

static dc_status open_builder(void *workspace, search_node *node)
{
    tree_builder *builder = workspace;
    residual_allocate(&builder->rest, &builder->memory, node);
    builder->estimates = ARENA_NEW(&builder->memory, double, node->oracle->n);
    builder->taken = ARENA_NEW(&builder->memory, bool, node->oracle->n);
    builder->usable = ARENA_NEW(&builder->memory, bool, node->oracle->n);
    return DC_OK;
}

static const workspace_type heuristic_type = {.size = sizeof(tree_builder), .open = open_builder};

static bool start(tree_builder *builder, search_node *node)
{
    residual_graph *rest = &builder->rest;
    if (!residual_build(rest, node)) {
        return false;
    }
    builder->left = rest->graph.vertex_count - 1;
    memset(builder->taken, 0, (size_t)rest->graph.edge_count * sizeof *builder->taken);
    separate_leaders(rest->leaders, rest->graph.vertex_count);
    builder->estimated = 0;
    return true;
}

static void find_usable(tree_builder *builder)
{
    const residual_graph *rest = &builder->rest;
    const multigraph *graph = &rest->graph;
    int32_t usable_count = 0;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        builder->usable[edge] = find_leader(rest->leaders, graph->from[edge]) !=
                                find_leader(rest->leaders, graph->to[edge]);
        usable_count += builder->usable[edge];
    }
    builder->share = usable_count > 1 ? (builder->left - 1.0) / (usable_count - 1) : 0;
    builder->lowest = -1;
}

/* Xu's (6.19), which is (6.16) while nothing is taken. Also finds the usable edge that is lowest.
 */
static dc_status estimate(tree_builder *builder, search_node *node)
{
    const residual_graph *rest = &builder->rest;
    const multigraph *graph = &rest->graph;
    TRY(residual_price(&builder->rest, node));
    if (builder->estimated == 0) {
        find_usable(builder);
    }
    for (; builder->estimated < graph->edge_count; builder->estimated++) {
        int32_t edge = builder->estimated;
        TRY(poll_every(node, edge, ROWS_A_POLL));
        if (!builder->usable[edge]) {
            continue;
        }
        const double *halves = tree_halves(rest->problem, rest->elements[edge]);
        double cost = rest->costs[edge];
        for (int32_t other = 0; other < graph->edge_count; other++) {
            double weight = builder->taken[other] + builder->share * builder->usable[other];
            cost += 2 * weight * halves[rest->elements[other]];
        }
        builder->estimates[edge] = cost;
        if (builder->lowest < 0 || cost < builder->estimates[builder->lowest]) {
            builder->lowest = edge;
        }
    }
    builder->estimated = 0;
    return DC_OK;
}

static dc_status offer_cheapest(tree_builder *builder, search_node *node)
{
    residual_graph *rest = &builder->rest;
    rest->working_at = 0;
    spanning_tree_solve(&rest->tree, &rest->graph, builder->estimates, -1);
    return residual_offer(rest, node);
}

static dc_status take_by_averages(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    if (!residual_resumes(&builder->rest, node) && !start(builder, node)) {
        return DC_OK;
    }
    TRY(estimate(builder, node));
    return offer_cheapest(builder, node);
}

static dc_status take_in_sequence(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    residual_graph *rest = &builder->rest;
    if (!residual_resumes(rest, node) && !start(builder, node)) {
        return DC_OK;
    }
    for (; builder->left > 0; builder->left--) {
        TRY(node_poll(node));
        TRY(estimate(builder, node));
        join_leaders(rest->leaders, &rest->graph, &builder->lowest, 1);
        builder->taken[builder->lowest] = true;
    }
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        builder->estimates[edge] = !builder->taken[edge];
    }
    return offer_cheapest(builder, node);
}

/* Ends the search as a heuristic ends, after two branchings a vertex. */
static dc_status branch_for_a_while(search_node *node)
{
    tree_builder *builder = NULL;
    TRY(node_workspace(node, &heuristic_type, &builder));
    if (builder->splits >= 2 * (int64_t)builder->rest.problem->graph.vertex_count) {
        return STATUS_NO_BRANCHER;
    }
    TRY(node_run_part(node, &suggested_part));
    builder->splits++;
    return DC_OK;
}

const part tree_average_part = {.name = "xu-h1", .role = PART_BOUNDER, .run = take_by_averages};
const part tree_sequential_part = {.name = "xu-h2", .role = PART_BOUNDER, .run = take_in_sequence};
const part tree_early_stop_part = {
    .name = "xu-h3", .role = PART_BRANCHER, .run = branch_for_a_while};
