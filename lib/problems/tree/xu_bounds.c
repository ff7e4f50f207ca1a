/* The bounds of Xu's algorithms I, II and III (1984, sections 6.2 to 6.4). Each gives every free
   edge a level, offers the cheapest tree at those levels, and suggests taking the lowest edge. */
#include "generic/bound/leveling.h"
#include "numeric/reals.h"
#include "problems/tree/tree.h"

typedef struct tree_leveler {
    arena memory;
    residual_graph residual;
    leveling leveling;
    int32_t lowest;  /* the edge to branch on */
    double *rebates; /* by vertex; 0 between uses */
} tree_leveler;

static dc_status open_leveler(void *workspace, search_node *node)
{
    tree_leveler *leveler = workspace;
    residual_allocate(&leveler->residual, &leveler->memory, node);
    leveling_allocate(&leveler->leveling, &leveler->memory, node->oracle->n);
    leveler->rebates = ARENA_NEW(&leveler->memory, double, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type level_type = {.size = sizeof(tree_leveler), .open = open_leveler};

static void write_row(void *context, int32_t edge, double *costs)
{
    const residual_graph *residual = context;
    const double *halves = tree_halves(residual->problem, residual->elements[edge]);
    for (int32_t other = 0; other < residual->graph.edge_count; other++) {
        costs[other] = halves[residual->elements[other]];
    }
    costs[edge] = residual->costs[edge];
}

static dc_status solve_linear(void *context, const double *costs, int32_t forced, double *least)
{
    residual_graph *residual = context;
    *least = spanning_tree_solve(&residual->tree, &residual->graph, costs, forced);
    return DC_OK;
}

static dc_status offer_and_choose_edge(tree_leveler *leveler, search_node *node)
{
    const double *levels = leveler->leveling.levels;
    leveler->lowest = 0;
    for (int32_t edge = 1; edge < leveler->residual.graph.edge_count; edge++) {
        leveler->lowest = levels[edge] < levels[leveler->lowest] ? edge : leveler->lowest;
    }
    return residual_offer(&leveler->residual, node);
}

/* Bounds a node by so many iterations of leveling, and at least one. If `guides`, also offers the
   first iteration's tree and suggests the edge of its lowest level. */
static dc_status level(search_node *node, int32_t iterations, bool guides)
{
    tree_leveler *leveler = NULL;
    TRY(node_workspace(node, &level_type, &leveler));
    residual_graph *residual = &leveler->residual;
    leveling *levels = &leveler->leveling;
    TASK (node) {
        if (!residual_build(residual, node)) {
            return DC_OK;
        }
        AWAIT(residual_price(residual, node));
        leveling_start(levels, (leveling_problem){residual->graph.edge_count,
                                                  residual->graph.vertex_count - 1, residual,
                                                  write_row, solve_linear});
        do {
            do {
                YIELD_AFTER(node, INT64_C(16) * residual->graph.edge_count);
                AWAIT(leveling_step(levels));
            } while (levels->next != 0);
            if (guides && levels->iterations == 1) {
                AWAIT(offer_and_choose_edge(leveler, node));
            }
            node_bound(node, -(residual->paid + levels->bound));
        } while (!node->closed && levels->iterations < iterations);
        if (guides) {
            node_suggest(node, residual->elements[leveler->lowest], DC_IN);
        }
    }
    return DC_OK;
}

static dc_status bound_by_decomposition(search_node *node)
{
    return level(node, 1, true);
}

static dc_status bound_by_leveling(search_node *node)
{
    return level(node, node->part->parameter, true);
}

/* Gives a heuristic its gap, without changing its answer. */
static dc_status bound_without_guiding(search_node *node)
{
    return level(node, tree_leveling_part.parameter, false);
}

/* Xu's (6.14). An edge of a tree meets another, unless it is alone; and any third vertex is joined
   to at most one of its ends, which limits what negative pairs can take off. */
static double adjacent_level(tree_leveler *leveler, const dc_interval *interval, int32_t edge)
{
    const residual_graph *residual = &leveler->residual;
    const multigraph *whole = &residual->problem->graph;
    int32_t element = residual->elements[edge];
    const double *halves = tree_halves(residual->problem, element);
    double least = whole->vertex_count > 2 ? INFINITY : 0;
    for (int32_t place = 0; place < interval->now.top_count; place++) {
        int32_t other = interval->order[place];
        if (other == element || !tree_edges_meet(whole, element, other)) {
            continue;
        }
        double half = place < interval->now.in_count ? 0 : halves[other];
        int32_t end = whole->from[other];
        int32_t third =
            end == whole->from[element] || end == whole->to[element] ? whole->to[other] : end;
        least = lesser(least, half);
        leveler->rebates[third] = lesser(leveler->rebates[third], half);
    }
    double rebate = 0;
    for (int32_t vertex = 0; vertex < whole->vertex_count; vertex++) {
        rebate += leveler->rebates[vertex];
        leveler->rebates[vertex] = 0;
    }
    double pairs = rebate < 0 ? rebate : least;
    return residual->costs[edge] + pairs - rounding_error(2.0 * whole->vertex_count, fabs(pairs));
}

static dc_status bound_by_adjacency(search_node *node)
{
    if (!((const tree_oracle *)node->oracle)->adjacent_only) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "Xu's algorithm III needs pair costs only between edges that "
                    "meet, and this problem has others");
    }
    tree_leveler *leveler = NULL;
    TRY(node_workspace(node, &level_type, &leveler));
    residual_graph *residual = &leveler->residual;
    double *levels = leveler->leveling.levels;
    int32_t edge = 0;
    double least = 0;
    TASK (node, edge, least) {
        if (!residual_build(residual, node)) {
            return DC_OK;
        }
        AWAIT(residual_price(residual, node));
        for (edge = 0; edge < residual->graph.edge_count; edge++) {
            levels[edge] = adjacent_level(leveler, node->interval, edge);
            YIELD_AFTER(node, node->interval->now.top_count);
        }
        least = spanning_tree_solve(&residual->tree, &residual->graph, levels, -1);
        AWAIT(offer_and_choose_edge(leveler, node));
        node_bound(node, -(residual->paid + least));
        node_suggest(node, residual->elements[leveler->lowest], DC_IN);
    }
    return DC_OK;
}

const part tree_decomposition_part = {
    .name = "decomposition", .role = PART_BOUNDER, .run = bound_by_decomposition};

const part tree_leveling_part = {.name = "leveling",
                                 .role = PART_BOUNDER,
                                 .parameter = 2,
                                 .largest_parameter = 1000,
                                 .run = bound_by_leveling};

const part tree_leveling_bound_part = {
    .name = "leveling-bound", .role = PART_BOUNDER, .run = bound_without_guiding};

const part tree_adjacent_part = {
    .name = "adjacent", .role = PART_BOUNDER, .run = bound_by_adjacency};
