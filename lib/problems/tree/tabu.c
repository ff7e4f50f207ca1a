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

typedef struct tree_walk {
    arena memory;
    residual_graph rest;
    double *weights;     /* by edge: its cheapest tree is the current one */
    double *marginals;   /* by edge: its cost beside the current tree's other edges */
    int64_t *free_after; /* by edge: the move from which it may change sides again */
    double cost;
    double best_cost; /* since the latest start */
    int32_t placed;   /* the next vertex whose edge a new start takes; 0 between starts */
    int64_t move;
    int64_t finished_at; /* the node's number */
} tree_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    tree_walk *walk = workspace;
    residual_allocate(&walk->rest, &walk->memory, node);
    walk->weights = ARENA_NEW(&walk->memory, double, node->oracle->n);
    walk->marginals = ARENA_NEW(&walk->memory, double, node->oracle->n);
    walk->free_after = ARENA_NEW(&walk->memory, int64_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type tabu_type = {.size = sizeof(tree_walk), .open = open_walk};

/* Adds an edge with the sign 1, or drops it with -1. */
static void flip(tree_walk *walk, int32_t edge, double sign)
{
    const residual_graph *rest = &walk->rest;
    const double *halves = tree_halves(rest->problem, rest->elements[edge]);
    walk->cost += sign * walk->marginals[edge];
    walk->weights[edge] = -sign;
    for (int32_t other = 0; other < rest->graph.edge_count; other++) {
        walk->marginals[other] += 2 * sign * halves[rest->elements[other]];
    }
}

static void draw_tree(tree_walk *walk, random_source *random)
{
    residual_graph *rest = &walk->rest;
    for (int32_t edge = 0; edge < rest->graph.edge_count; edge++) {
        walk->weights[edge] = random_fraction(random);
        walk->marginals[edge] = rest->costs[edge];
        walk->free_after[edge] = 0;
    }
    spanning_tree_solve(&rest->tree, &rest->graph, walk->weights, -1);
    walk->cost = rest->paid;
    walk->best_cost = INFINITY;
}

static dc_status restart(tree_walk *walk, search_node *node)
{
    if (walk->placed == 0) {
        draw_tree(walk, &node->random);
        walk->placed = 1;
    }
    for (; walk->placed < walk->rest.graph.vertex_count; walk->placed++) {
        TRY(poll_every(node, walk->placed, ROWS_A_POLL));
        flip(walk, walk->rest.tree.edge[walk->placed], 1);
    }
    walk->placed = 0;
    return DC_OK;
}

/* Makes the best exchange that is not tabu, or that gives the best tree of this start. */
static void exchange(tree_walk *walk, random_source *random)
{
    residual_graph *rest = &walk->rest;
    const multigraph *graph = &rest->graph;
    double least = INFINITY;
    double record = walk->best_cost - walk->cost - rounding_error(1000, fabs(walk->cost));
    int32_t added = -1;
    int32_t dropped = -1;
    for (int32_t entering = 0; entering < graph->edge_count; entering++) {
        const double *halves = tree_halves(rest->problem, rest->elements[entering]);
        int32_t one = graph->from[entering];
        int32_t other = walk->weights[entering] < 0 ? one : graph->to[entering];
        while (one != other) {
            int32_t leaving = spanning_tree_climb(&rest->tree, &one, &other);
            double change = walk->marginals[entering] - walk->marginals[leaving] -
                            2 * halves[rest->elements[leaving]];
            if (change < least && (change < record || (walk->free_after[entering] <= walk->move &&
                                                       walk->free_after[leaving] <= walk->move))) {
                least = change;
                added = entering;
                dropped = leaving;
            }
        }
    }
    if (added >= 0) {
        flip(walk, dropped, -1);
        flip(walk, added, 1);
        walk->free_after[added] = walk->move + 2 + random_below(random, 3);
        walk->free_after[dropped] = walk->move + 3 + random_below(random, graph->vertex_count);
        spanning_tree_solve(&rest->tree, graph, walk->weights, -1);
    }
}

static dc_status search_by_tabu(search_node *node)
{
    if (!node->is_root && !node->alone) {
        return DC_OK;
    }
    tree_walk *walk = NULL;
    TRY(node_workspace(node, &tabu_type, &walk));
    residual_graph *rest = &walk->rest;
    if (!residual_resumes(rest, node)) {
        if (walk->finished_at == node->number || !residual_build(rest, node)) {
            return DC_OK;
        }
        walk->move = walk->placed = 0;
    }
    TRY(residual_price(rest, node));
    int64_t vertices = rest->graph.vertex_count;
    double move_effort = (double)rest->graph.edge_count * (double)vertices;
    double moves =
        lesser(move_effort * rest->graph.edge_count / EFFORT_DIVISOR, MOST_WORK / move_effort);
    for (; (double)walk->move <= moves; walk->move++) {
        TRY(node_poll(node));
        if (walk->move % (MOVES_A_VERTEX * vertices) == 0) {
            TRY(restart(walk, node));
        } else {
            exchange(walk, &node->random);
        }
        walk->best_cost = lesser(walk->best_cost, walk->cost);
        TRY(-walk->cost > node->best.score ? residual_offer(rest, node) : DC_OK);
    }
    walk->finished_at = node->number;
    rest->working_at = 0;
    return DC_OK;
}

const part tree_tabu_part = {.name = "tabu", .role = PART_BOUNDER, .run = search_by_tabu};
