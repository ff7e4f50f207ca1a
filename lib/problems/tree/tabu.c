/* Tabu search (Glover, 1989) over exchanges of one edge for another, from several random trees, at
   the root. It may break constraints, at a penalty. */
#include "interval/activities.h"
#include "problems/tree/tree.h"

typedef struct tree_walk {
    arena memory;
    residual_graph residual;
    double *weights;     /* by edge: its cheapest tree is the current one */
    double *marginals;   /* by edge: its cost beside the current tree's other edges */
    int64_t *free_after; /* by edge: the move from which it may change sides again */
    activity_list activities;
    double penalty;
    double typical; /* cost of an edge */
    double cost;
    double best_cost; /* since the latest start */
    int64_t move;
    int64_t searched_node; /* so that it runs once at a node */
} tree_walk;

static dc_status open_walk(void *workspace, search_node *node)
{
    tree_walk *walk = workspace;
    residual_allocate(&walk->residual, &walk->memory, node);
    walk->weights = ARENA_NEW(&walk->memory, double, node->oracle->n);
    walk->marginals = ARENA_NEW(&walk->memory, double, node->oracle->n);
    walk->free_after = ARENA_NEW(&walk->memory, int64_t, node->oracle->n);
    return DC_OK;
}

static const workspace_type tabu_type = {.size = sizeof(tree_walk), .open = open_walk};

/* Adds an edge with the sign 1, or drops it with -1. */
static void flip(tree_walk *walk, int32_t edge, double sign)
{
    const residual_graph *residual = &walk->residual;
    const double *halves = tree_halves(residual->problem, residual->elements[edge]);
    walk->cost += sign * walk->marginals[edge];
    walk->weights[edge] = -sign;
    activities_flip(&walk->activities, residual->elements[edge], sign);
    for (int32_t other = 0; other < residual->graph.edge_count; other++) {
        walk->marginals[other] += 2 * sign * halves[residual->elements[other]];
    }
}

static void draw_tree(tree_walk *walk, random_source *random)
{
    residual_graph *residual = &walk->residual;
    for (int32_t edge = 0; edge < residual->graph.edge_count; edge++) {
        walk->weights[edge] = random_fraction(random);
        walk->marginals[edge] = residual->costs[edge];
        walk->free_after[edge] = 0;
    }
    spanning_tree_solve(&residual->tree, &residual->graph, walk->weights, -1);
    walk->cost = residual->paid;
    walk->best_cost = INFINITY;
}

static dc_status restart(tree_walk *walk, search_node *node)
{
    int32_t vertex = 0;
    TASK (node, vertex) {
        AWAIT(activities_open(&walk->activities, &walk->memory, &node->interval->constraints));
        activities_set(&walk->activities, node->interval->order, node->interval->now.in_count);
        walk->penalty = walk->typical = residual_typical_cost(&walk->residual);
        draw_tree(walk, &node->random);
        for (vertex = 1; vertex < walk->residual.graph.vertex_count; vertex++) {
            flip(walk, walk->residual.tree.edge[vertex], 1);
            YIELD_AFTER(node, walk->residual.graph.edge_count);
        }
    }
    return DC_OK;
}

/* Makes the best exchange that is not tabu, or that gives the best tree of this start. */
static void exchange(tree_walk *walk, random_source *random)
{
    residual_graph *residual = &walk->residual;
    const multigraph *graph = &residual->graph;
    double least = INFINITY;
    bool constrained = walk->activities.constraints->count > 0;
    double aspiration = constrained
                            ? -INFINITY
                            : walk->best_cost - walk->cost - rounding_error(1000, fabs(walk->cost));
    int32_t added = -1;
    int32_t dropped = -1;
    for (int32_t entering = 0; entering < graph->edge_count; entering++) {
        const double *halves = tree_halves(residual->problem, residual->elements[entering]);
        int32_t one = graph->from[entering];
        int32_t other = walk->weights[entering] < 0 ? one : graph->to[entering];
        bool weighs = constrained && one != other;
        double relief =
            weighs ? activities_propose(&walk->activities, residual->elements[entering]) : 0;
        while (one != other) {
            int32_t leaving = spanning_tree_climb(&residual->tree, &one, &other);
            double change = walk->marginals[entering] - walk->marginals[leaving] -
                            2 * halves[residual->elements[leaving]];
            if (weighs) {
                change -=
                    walk->penalty * (relief + activities_relief(&walk->activities,
                                                                residual->elements[leaving], -1));
            }
            if (change < least &&
                (change < aspiration || (walk->free_after[entering] <= walk->move &&
                                         walk->free_after[leaving] <= walk->move))) {
                least = change;
                added = entering;
                dropped = leaving;
            }
        }
        if (weighs) {
            activities_withdraw(&walk->activities, residual->elements[entering]);
        }
    }
    if (added >= 0) {
        flip(walk, dropped, -1);
        flip(walk, added, 1);
        walk->free_after[added] = walk->move + 2 + random_below(random, 3);
        walk->free_after[dropped] = walk->move + 3 + random_below(random, graph->vertex_count);
        spanning_tree_solve(&residual->tree, graph, walk->weights, -1);
    }
    walk->penalty = activities_next_penalty(&walk->activities, walk->penalty, 1e-3 * walk->typical,
                                            1e4 * walk->typical);
}

/* A move looks at up to edges * vertices exchanges. */
static double last_move(const multigraph *graph)
{
    double effort = (double)graph->edge_count * graph->vertex_count;
    return lesser(effort * graph->edge_count / tuning.tree_tabu_divisor,
                  tuning.tree_tabu_effort / effort);
}

static dc_status search_by_tabu(search_node *node)
{
    if (!node->is_root) {
        return DC_OK; /* a host may have added the part to every node */
    }
    tree_walk *walk = NULL;
    TRY(node_workspace(node, &tabu_type, &walk));
    residual_graph *residual = &walk->residual;
    TASK (node) {
        if (walk->searched_node == node->number || !residual_build(residual, node)) {
            return DC_OK;
        }
        AWAIT(residual_price(residual, node));
        for (walk->move = 0; (double)walk->move <= last_move(&residual->graph); walk->move++) {
            YIELD(node);
            if (walk->move %
                    ((int64_t)tuning.tree_tabu_moves_a_vertex * residual->graph.vertex_count) ==
                0) {
                AWAIT(restart(walk, node));
            } else {
                exchange(walk, &node->random);
            }
            walk->best_cost = lesser(walk->best_cost, walk->cost);
            if (-walk->cost > node->best.score && walk->activities.broken == 0) {
                AWAIT(residual_offer(residual, node));
            }
        }
        walk->searched_node = node->number;
    }
    return DC_OK;
}

const part tree_tabu_part = {.name = "tabu", .role = PART_HEURISTIC, .run = search_by_tabu};
