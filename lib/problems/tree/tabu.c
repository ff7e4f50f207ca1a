/* Tabu search over exchanges of one edge for another, from several random trees, at the root. It
   ignores the rows; the node refuses a tree that breaks one. */
#include "numeric/reals.h"
#include "problems/tree/tree.h"

enum {
    MOVES_A_VERTEX = 20, /* before a new start: longer runs go deeper, and see fewer regions */
    EFFORT_DIVISOR = 24  /* of edges^2 * vertices, so that small problems are left to the search */
};

/* Caps the moves times what one looks at: about a second. */
static const double MOST_WORK = 5e8;

typedef struct tabu_space {
    arena memory;
    residual rest;
    double *weights;     /* by edge: its cheapest tree is the current one */
    double *marginals;   /* by edge: its cost beside the current tree's other edges */
    int64_t *free_after; /* by edge: the move from which it may change sides again */
    double cost;
    double best_cost; /* since the latest start */
    int32_t placed;   /* the next vertex whose edge a new start takes; 0 between starts */
    int64_t move;
    int64_t finished_at; /* the node's number */
} tabu_space;

static dc_status open_space(void *workspace, search_node *node)
{
    tabu_space *space = workspace;
    residual_allocate(&space->rest, &space->memory, node);
    space->weights = ARENA_NEW(&space->memory, double, node->oracle->n);
    space->marginals = ARENA_NEW(&space->memory, double, node->oracle->n);
    space->free_after = ARENA_NEW(&space->memory, int64_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type tabu_type = {.size = sizeof(tabu_space), .open = open_space};

/* Adds an edge with the sign 1, or drops it with -1. */
static void flip(tabu_space *space, int32_t edge, double sign)
{
    const residual *rest = &space->rest;
    const double *halves = tree_halves(rest->problem, rest->elements[edge]);
    space->cost += sign * space->marginals[edge];
    space->weights[edge] = -sign;
    for (int32_t other = 0; other < rest->graph.edge_count; other++) {
        space->marginals[other] += 2 * sign * halves[rest->elements[other]];
    }
}

static void draw_tree(tabu_space *space, random_source *random)
{
    residual *rest = &space->rest;
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        space->weights[edge] = random_fraction(random);
        space->marginals[edge] = rest->costs[edge];
        space->free_after[edge] = 0;
    }
    spanning_tree_solve(&rest->tree, &rest->graph, space->weights, -1);
    space->cost = rest->paid;
    space->best_cost = INFINITY;
}

static dc_status start_afresh(tabu_space *space, search_node *node)
{
    if (space->placed == 0) {
        draw_tree(space, &node->random);
        space->placed = 1;
    }
    for (; space->placed < space->rest.graph.vertex_count; space->placed++) {
        TRY(poll_every(node, space->placed, ROWS_A_POLL));
        flip(space, space->rest.tree.edge[space->placed], 1);
    }
    space->placed = 0;
    return DC_OK;
}

/* Makes the best exchange that is not tabu, or that gives the best tree of this start. */
static void exchange(tabu_space *space, random_source *random)
{
    residual *rest = &space->rest;
    const multigraph *graph = &rest->graph;
    double least = INFINITY;
    double record = space->best_cost - space->cost - rounding_error(1000, fabs(space->cost));
    int32_t added = -1;
    int32_t dropped = -1;
    for (int32_t entering = 0; entering < graph->edge_count; entering++) {
        const double *halves = tree_halves(rest->problem, rest->elements[entering]);
        int32_t one = graph->from[entering];
        int32_t other = space->weights[entering] < 0 ? one : graph->to[entering];
        while (one != other) {
            int32_t leaving = spanning_tree_climb(&rest->tree, &one, &other);
            double change = space->marginals[entering] - space->marginals[leaving] -
                            2 * halves[rest->elements[leaving]];
            if (change < least &&
                (change < record || (space->free_after[entering] <= space->move &&
                                     space->free_after[leaving] <= space->move))) {
                least = change;
                added = entering;
                dropped = leaving;
            }
        }
    }
    if (added >= 0) {
        flip(space, dropped, -1);
        flip(space, added, 1);
        space->free_after[added] = space->move + 2 + random_below(random, 3);
        space->free_after[dropped] = space->move + 3 + random_below(random, graph->vertex_count);
        spanning_tree_solve(&rest->tree, graph, space->weights, -1);
    }
}

static dc_status search_by_tabu(search_node *node)
{
    if (!node->is_root && !node->alone) {
        return DC_OK;
    }
    tabu_space *space = NULL;
    TRY(node_workspace(node, &tabu_type, &space));
    residual *rest = &space->rest;
    if (!residual_resumes(rest, node)) {
        if (space->finished_at == node->number || !residual_build(rest, node)) {
            return DC_OK;
        }
        space->move = space->placed = 0;
    }
    TRY(residual_price(rest, node));
    int64_t vertices = rest->graph.vertex_count;
    double work = (double)rest->graph.edge_count * (double)vertices;
    double moves = lesser(work * rest->graph.edge_count / EFFORT_DIVISOR, MOST_WORK / work);
    for (; (double)space->move <= moves; space->move++) {
        TRY(node_poll(node));
        if (space->move % (MOVES_A_VERTEX * vertices) == 0) {
            TRY(start_afresh(space, node));
        } else {
            exchange(space, &node->random);
        }
        space->best_cost = lesser(space->best_cost, space->cost);
        TRY(-space->cost > node->best.score ? residual_offer(rest, node) : DC_OK);
    }
    space->finished_at = node->number;
    rest->working_at = 0;
    return DC_OK;
}

const part tree_tabu_part = {.name = "tabu", .role = PART_BOUNDER, .run = search_by_tabu};
