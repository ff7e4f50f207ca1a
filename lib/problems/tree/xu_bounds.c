/* The bounds of Xu's algorithms I, II and III (1984, sections 6.2 to 6.4). Each gives every free
   edge a level, offers the cheapest tree at those levels, and suggests taking the lowest edge. */
#include "generic/bound/leveling.h"
#include "numeric/reals.h"
#include "problems/tree/tree.h"

typedef struct level_space {
    arena memory;
    residual rest;
    leveling state;
    int32_t lowest;  /* the edge to branch on */
    int32_t leveled; /* edges, by algorithm III */
    double *rebates; /* by vertex; 0 between uses */
} level_space;

static dc_status open_space(void *workspace, search_node *node)
{
    level_space *space = workspace;
    residual_allocate(&space->rest, &space->memory, node);
    leveling_allocate(&space->state, &space->memory, node->oracle->n);
    space->rebates = ARENA_NEW(&space->memory, double, node->oracle->n + 1);
    return DC_OK;
}

static const workspace_type level_type = {.size = sizeof(level_space), .open = open_space};

static void write_row(void *context, int32_t edge, double *costs)
{
    const residual *rest = context;
    const double *halves = tree_halves(rest->problem, rest->elements[edge]);
    for (int32_t other = 0; other < rest->graph.edge_count; other++) {
        costs[other] = halves[rest->elements[other]];
    }
    costs[edge] = rest->costs[edge];
}

static dc_status solve_linear(void *context, const double *costs, int32_t forced, double *least)
{
    residual *rest = context;
    *least = spanning_tree_solve(&rest->tree, &rest->graph, costs, forced);
    return DC_OK;
}

static dc_status follow_levels(level_space *space, search_node *node)
{
    const double *levels = space->state.levels;
    space->lowest = 0;
    for (int32_t edge = 1; edge < space->rest.graph.edge_count; edge++) {
        space->lowest = levels[edge] < levels[space->lowest] ? edge : space->lowest;
    }
    return residual_offer(&space->rest, node);
}

dc_status tree_level(search_node *node, int32_t iterations, bool guides)
{
    level_space *space = NULL;
    TRY(node_workspace(node, &level_type, &space));
    residual *rest = &space->rest;
    leveling *state = &space->state;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        leveling_start(state,
                       (leveling_problem){rest->graph.edge_count, rest->graph.vertex_count - 1,
                                          rest, write_row, solve_linear});
    }
    TRY(residual_price(rest, node));
    while (!node->closed && (state->iterations < iterations || state->iterations == 0)) {
        TRY(state->next % 16 == 0 ? node_poll(node) : DC_OK);
        TRY(leveling_step(state));
        if (state->next == 0) {
            TRY(guides && state->iterations == 1 ? follow_levels(space, node) : DC_OK);
            node_bound(node, -(rest->paid + state->bound));
        }
    }
    if (guides) {
        node_suggest(node, rest->elements[space->lowest], DC_IN);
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
static double adjacent_level(level_space *space, const dc_interval *interval, int32_t edge)
{
    const residual *rest = &space->rest;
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
        space->rebates[third] = lesser(space->rebates[third], half);
    }
    double rebate = 0;
    for (int32_t vertex = 0; vertex < whole->vertex_count; vertex++) {
        rebate += space->rebates[vertex];
        space->rebates[vertex] = 0;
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
    level_space *space = NULL;
    TRY(node_workspace(node, &level_type, &space));
    residual *rest = &space->rest;
    if (!residual_resumes(rest, node)) {
        if (!residual_build(rest, node)) {
            return DC_OK;
        }
        space->leveled = 0;
    }
    TRY(residual_price(rest, node));
    for (; space->leveled < rest->graph.edge_count; space->leveled++) {
        TRY(poll_every(node, space->leveled, ROWS_A_POLL));
        space->state.levels[space->leveled] = adjacent_level(space, node->interval, space->leveled);
    }
    rest->working_at = 0;
    double least = spanning_tree_solve(&rest->tree, &rest->graph, space->state.levels, -1);
    TRY(follow_levels(space, node));
    node_bound(node, -(rest->paid + least));
    node_suggest(node, rest->elements[space->lowest], DC_IN);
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
