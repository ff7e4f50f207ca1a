/* The bounds of Xu's algorithms I, II and III (1984, sections 6.2 to 6.4). Each gives every free
   edge a level, offers the cheapest tree at those levels, and suggests taking the lowest edge. */
#include "generic/bound/leveling.h"
#include "numeric/reals.h"
#include "problems/tree/tree.h"

typedef struct tree_leveler {
    arena memory;
    residual_graph rest;
    leveling leveling;
    int32_t lowest;  /* the edge to branch on */
    int32_t leveled; /* edges, by algorithm III */
    double *rebates; /* by vertex; 0 between uses */
} tree_leveler;

static dc_status open_leveler(void *workspace, search_node *node)
{
    tree_leveler *leveler = workspace;
    residual_allocate(&leveler->rest, &leveler->memory, node);
    leveling_allocate(&leveler->leveling, &leveler->memory, node->oracle->n);
    leveler->rebates = ARENA_NEW(&leveler->memory, double, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type level_type = {.size = sizeof(tree_leveler), .open = open_leveler};

static void write_row(void *context, int32_t edge, double *costs)
{
    const residual_graph *rest = context;
    const double *halves = tree_halves(rest->problem, rest->elements[edge]);
    for (int32_t other = 0; other < rest->graph.edge_count; other++) {
        costs[other] = halves[rest->elements[other]];
    }
    costs[edge] = rest->costs[edge];
}

static dc_status solve_linear(void *context, const double *costs, int32_t forced, double *least)
{
    residual_graph *rest = context;
    *least = spanning_tree_solve(&rest->tree, &rest->graph, costs, forced);
    return DC_OK;
}

static dc_status follow_levels(tree_leveler *leveler, search_node *node)
{
    const double *levels = leveler->leveling.levels;
    leveler->lowest = 0;
    for (int32_t edge = 1; edge < leveler->rest.graph.edge_count; edge++) {
        leveler->lowest = levels[edge] < levels[leveler->lowest] ? edge : leveler->lowest;
    }
    return residual_offer(&leveler->rest, node);
}

dc_status tree_level(search_node *node, int32_t iterations, bool guides)
{
    tree_leveler *leveler = NULL;
    TRY(node_workspace(node, &level_type, &leveler));
    residual_graph *rest = &leveler->rest;
    leveling *levels = &leveler->leveling;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        leveling_start(levels,
                       (leveling_problem){rest->graph.edge_count, rest->graph.vertex_count - 1,
                                          rest, write_row, solve_linear});
    }
    TRY(residual_price(rest, node));
    while (!node->closed && (levels->iterations < iterations || levels->iterations == 0)) {
        TRY(levels->next % 16 == 0 ? node_poll(node) : DC_OK);
        TRY(leveling_step(levels));
        if (levels->next == 0) {
            TRY(guides && levels->iterations == 1 ? follow_levels(leveler, node) : DC_OK);
            node_bound(node, -(rest->paid + levels->bound));
        }
    }
    if (guides) {
        node_suggest(node, rest->elements[leveler->lowest], DC_IN);
    }
    rest->working_at = 0;
    return DC_OK;
}

static dc_status bound_by_decomposition(search_node *node)
{
    return tree_level(node, 1, true);
}

static dc_status bound_by_leveling(search_node *node)
{
    return tree_level(node, node->part->parameter, true);
}

/* Xu's (6.14). An edge of a tree meets another, unless it is alone; and any third vertex is joined
   to at most one of its ends, which limits what negative pairs can take off. */
static double adjacent_level(tree_leveler *leveler, const dc_interval *interval, int32_t edge)
{
    const residual_graph *rest = &leveler->rest;
    const multigraph *whole = &rest->problem->graph;
    int32_t element = rest->elements[edge];
    const double *halves = tree_halves(rest->problem, element);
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
    return rest->costs[edge] + pairs - rounding_error(2.0 * whole->vertex_count, fabs(pairs));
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
    residual_graph *rest = &leveler->rest;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        leveler->leveled = 0;
    }
    TRY(residual_price(rest, node));
    for (; leveler->leveled < rest->graph.edge_count; leveler->leveled++) {
        TRY(poll_every(node, leveler->leveled, ROWS_A_POLL));
        leveler->leveling.levels[leveler->leveled] =
            adjacent_level(leveler, node->interval, leveler->leveled);
    }
    rest->working_at = 0;
    double least = spanning_tree_solve(&rest->tree, &rest->graph, leveler->leveling.levels, -1);
    TRY(follow_levels(leveler, node));
    node_bound(node, -(rest->paid + least));
    node_suggest(node, rest->elements[leveler->lowest], DC_IN);
    return DC_OK;
}

const part tree_decomposition_part = {
    .name = "decomposition", .role = PART_BOUNDER, .run = bound_by_decomposition};

const part tree_leveling_part = {.name = "leveling",
                                 .role = PART_BOUNDER,
                                 .parameter = 2,
                                 .largest_parameter = 1000,
                                 .run = bound_by_leveling};

const part tree_adjacent_part = {
    .name = "adjacent", .role = PART_BOUNDER, .run = bound_by_adjacency};
