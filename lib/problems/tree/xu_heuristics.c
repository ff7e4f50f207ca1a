/* Xu's heuristics H1, H2 and H3 (1984, section 6.5). */
#include "generic/branch/branch.h"
#include "problems/tree/tree.h"

typedef struct heuristic_space {
    arena memory;
    residual rest;
    double *estimates; /* by edge: what it would cost in an average tree */
    bool *taken;       /* by edge */
    bool *usable;      /* by edge: not taken, and closing no cycle */
    int32_t left;      /* edges still to take */
    int32_t estimated; /* edges, for the next to be taken */
    double share;      /* of the usable edges that a tree takes */
    int32_t lowest;
    int64_t splits; /* H3's */
} heuristic_space;

static dc_status open_space(void *workspace, search_node *node)
{
    heuristic_space *space = workspace;
    residual_allocate(&space->rest, &space->memory, node);
    space->estimates = ARENA_NEW(&space->memory, double, node->oracle->n);
    space->taken = ARENA_NEW(&space->memory, bool, node->oracle->n);
    space->usable = ARENA_NEW(&space->memory, bool, node->oracle->n);
    return DC_OK;
}

static const workspace_type heuristic_type = {.size = sizeof(heuristic_space), .open = open_space};

static bool start(heuristic_space *space, search_node *node)
{
    residual *rest = &space->rest;
    if (!residual_build(rest, node)) {
        return false;
    }
    space->left = rest->graph.vertex_count - 1;
    memset(space->taken, 0, (size_t)rest->graph.edge_count * sizeof *space->taken);
    separate_leaders(rest->leaders, rest->graph.vertex_count);
    space->estimated = 0;
    return true;
}

static void find_usable(heuristic_space *space)
{
    const residual *rest = &space->rest;
    const multigraph *graph = &rest->graph;
    int32_t usable_count = 0;
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        space->usable[edge] = find_leader(rest->leaders, graph->from[edge]) !=
                              find_leader(rest->leaders, graph->to[edge]);
        usable_count += space->usable[edge];
    }
    space->share = usable_count > 1 ? (space->left - 1.0) / (usable_count - 1) : 0;
    space->lowest = -1;
}

/* Xu's (6.19), which is (6.16) while nothing is taken. Also finds the usable edge that is lowest.
 */
static dc_status estimate(heuristic_space *space, search_node *node)
{
    const residual *rest = &space->rest;
    const multigraph *graph = &rest->graph;
    TRY(residual_price(&space->rest, node));
    if (space->estimated == 0) {
        find_usable(space);
    }
    for (; space->estimated < graph->edge_count; space->estimated++) {
        int32_t edge = space->estimated;
        TRY(poll_every(node, edge, ROWS_A_POLL));
        if (!space->usable[edge]) {
            continue;
        }
        const double *halves = tree_halves(rest->problem, rest->elements[edge]);
        double cost = rest->costs[edge];
        for (int32_t other = 0; other < graph->edge_count; other++) {
            double weight = space->taken[other] + space->share * space->usable[other];
            cost += 2 * weight * halves[rest->elements[other]];
        }
        space->estimates[edge] = cost;
        if (space->lowest < 0 || cost < space->estimates[space->lowest]) {
            space->lowest = edge;
        }
    }
    space->estimated = 0;
    return DC_OK;
}

static dc_status offer_cheapest(heuristic_space *space, search_node *node)
{
    residual *rest = &space->rest;
    rest->working_at = 0;
    spanning_tree_solve(&rest->tree, &rest->graph, space->estimates, -1);
    return residual_offer(rest, node);
}

static dc_status take_by_averages(search_node *node)
{
    heuristic_space *space = NULL;
    TRY(node_workspace(node, &heuristic_type, &space));
    if (!residual_resumes(&space->rest, node) && !start(space, node)) {
        return DC_OK;
    }
    TRY(estimate(space, node));
    return offer_cheapest(space, node);
}

static dc_status take_in_sequence(search_node *node)
{
    heuristic_space *space = NULL;
    TRY(node_workspace(node, &heuristic_type, &space));
    residual *rest = &space->rest;
    if (!residual_resumes(rest, node) && !start(space, node)) {
        return DC_OK;
    }
    for (; space->left > 0; space->left--) {
        TRY(node_poll(node));
        TRY(estimate(space, node));
        join_leaders(rest->leaders, &rest->graph, &space->lowest, 1);
        space->taken[space->lowest] = true;
    }
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        space->estimates[edge] = !space->taken[edge];
    }
    return offer_cheapest(space, node);
}

/* Ends the search as a heuristic ends, after two branchings a vertex. */
static dc_status branch_for_a_while(search_node *node)
{
    heuristic_space *space = NULL;
    TRY(node_workspace(node, &heuristic_type, &space));
    if (space->splits >= 2 * (int64_t)space->rest.problem->graph.vertex_count) {
        return STATUS_NO_BRANCHER;
    }
    TRY(node_run_part(node, &suggested_part));
    space->splits++;
    return DC_OK;
}

const part tree_average_part = {.name = "xu-h1", .role = PART_BOUNDER, .run = take_by_averages};
const part tree_sequential_part = {.name = "xu-h2", .role = PART_BOUNDER, .run = take_in_sequence};
const part tree_early_stop_part = {
    .name = "xu-h3", .role = PART_BRANCHER, .run = branch_for_a_while};
