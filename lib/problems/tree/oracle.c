/* The oracle of a quadratic spanning tree: any other set of edges has no value. */
#include "core/digest.h"
#include "core/pages.h"
#include "core/text.h"
#include "numeric/reals.h"
#include "oracle/scoring.h"
#include "problems/tree/kernels.h"
#include "problems/tree/tree.h"

#include <dc/tree.h>

#include <stdio.h>

/* Leaves room for sums and multipliers. */
#define LARGEST_COST 1e150

enum {
    BAND = 16
};

static bool connects(const multigraph *graph, const int32_t *edges, int32_t count)
{
    int32_t leaders[TREE_MOST_VERTICES];
    separate_leaders(leaders, graph->vertex_count);
    return join_leaders(leaders, graph, edges, count) == graph->vertex_count - 1;
}

static dc_status tree_score(const dc_oracle *oracle, const int32_t *items, int32_t count,
                            double *score)
{
    const tree_oracle *problem = (const tree_oracle *)oracle;
    bool spans =
        count == problem->graph.vertex_count - 1 && connects(&problem->graph, items, count);
    accurate_sum cost = {0};
    for (int32_t i = 0; i < count && spans; i++) {
        accurate_add(&cost, problem->costs[items[i]]);
        for (int32_t j = 0; j < i; j++) {
            accurate_add(&cost, 2 * tree_halves(problem, items[i])[items[j]]);
        }
    }
    *score = spans ? 0 - accurate_total(cost) : -INFINITY;
    return DC_OK;
}

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const multigraph *graph = &((const tree_oracle *)oracle)->graph;
    int32_t needed = graph->vertex_count - 1;
    int32_t usable = interval->now.top_count;
    if (!connects(graph, interval->order, usable)) {
        (void)snprintf(reason, size, "the graph is not connected%s",
                       usable < oracle->n ? " without the forbidden edges" : "");
        return true;
    }
    if (needed < interval->now.at_least || needed > interval->now.at_most) {
        (void)snprintf(reason, size, "a spanning tree has %d edges, which is not an allowed size",
                       needed);
        return true;
    }
    return false;
}

static const oracle_family tree_family = {
    .kind = "tree",
    .score = tree_score,
    .cursor = &scoring_cursor_ops,
    .registry = &tree_registry,
    .explain_infeasible = explain_infeasible,
    .no_solution = "no spanning tree satisfies the constraints",
};

static dc_status copy_edges(tree_oracle *problem, const int32_t *from, const int32_t *to)
{
    multigraph *graph = &problem->graph;
    problem->base.digest = digest_entry(0, -1, -1, graph->vertex_count);
    for (int32_t edge = 0; edge < graph->edge_count; edge++) {
        if (from[edge] < 0 || from[edge] >= graph->vertex_count || to[edge] < 0 ||
            to[edge] >= graph->vertex_count || from[edge] == to[edge]) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "edge %d joins %d and %d; it needs two different vertices from 0 to %d",
                        edge, from[edge], to[edge], graph->vertex_count - 1);
        }
        graph->from[edge] = from[edge];
        graph->to[edge] = to[edge];
        problem->base.digest += digest_entry(0, edge, from[edge], to[edge] + 1.0);
    }
    return DC_OK;
}

static dc_status check_costs(const char *name, const double *costs, int64_t count)
{
    for (int64_t i = 0; costs != NULL && i < count; i++) {
        if (!(fabs(costs[i]) <= LARGEST_COST)) {
            return FAIL(DC_ERROR_ARGUMENT, "%s[%lld] is %s; its size must be at most 1e150", name,
                        (long long)i, number_text(costs[i]));
        }
    }
    return DC_OK;
}

/* A band of rows at a time, so that the transpose is read in whole cache lines. */
static void average_with_transpose(double *halves, const double *pair_costs, int64_t m)
{
    for (int64_t first = 0; first < m; first += BAND) {
        for (int64_t other = 0; other < m; other++) {
            for (int64_t edge = first; edge < first + BAND && edge < m; edge++) {
                halves[edge * m + other] =
                    (pair_costs[edge * m + other] + pair_costs[other * m + edge]) / 2;
            }
        }
    }
}

static void copy_costs(tree_oracle *problem, const double *costs, const double *pair_costs)
{
    int64_t m = problem->base.n;
    double largest_cost = 0;
    if (pair_costs != NULL) {
        average_with_transpose(problem->halves, pair_costs, m);
    }
    problem->adjacent_only = true;
    for (int32_t edge = 0; edge < m; edge++) {
        double *halves = problem->halves + edge * m;
        for (int32_t other = 0; pair_costs != NULL && other < m; other++) {
            problem->largest_half = greater(problem->largest_half, fabs(halves[other]));
            problem->adjacent_only &=
                halves[other] == 0 || tree_edges_meet(&problem->graph, edge, other);
        }
        problem->costs[edge] = (costs != NULL ? costs[edge] : 0) + halves[edge];
        halves[edge] = 0;
        largest_cost = greater(largest_cost, fabs(problem->costs[edge]));
        problem->base.digest += digest_row(1, edge, halves, m);
    }
    problem->base.digest += digest_row(2, 0, problem->costs, m);

    unit_finder finder = {0};
    unit_finder_add(&finder, costs, costs != NULL ? (size_t)m : 0);
    unit_finder_add(&finder, pair_costs, pair_costs != NULL ? (size_t)(m * m) : 0);
    double edges = problem->graph.vertex_count;
    double largest_sum = edges * (largest_cost + edges * problem->largest_half);
    problem->base.unit = unit_finder_result(finder, largest_sum);
    problem->base.grain = unit_finder_grain(finder, largest_sum);
}

static dc_status fill(tree_oracle *problem, const int32_t *from, const int32_t *to,
                      const double *costs, const double *pair_costs)
{
    dc_oracle *oracle = &problem->base;
    int64_t m = oracle->n;
    TRY(check_costs("costs", costs, m));
    TRY(check_costs("pair_costs", pair_costs, m * m));
    problem->graph.from = ARENA_NEW(&oracle->memory, int32_t, m);
    problem->graph.to = ARENA_NEW(&oracle->memory, int32_t, m);
    problem->costs = ARENA_NEW(&oracle->memory, double, m);
    problem->halves = ARENA_NEW(&oracle->memory, double, m *m);
    TRY(arena_check(&oracle->memory));
    TRY(copy_edges(problem, from, to));
    prefer_huge_pages(problem->halves, (size_t)(m * m) * sizeof(double));
    copy_costs(problem, costs, pair_costs);
    oracle->not_submodular = true;
    if (problem->graph.vertex_count - 1 <= m) {
        oracle->at_least = oracle->at_most = problem->graph.vertex_count - 1;
    }
    bool has_multipliers = m <= tuning.tree_pairs_edges && m <= KEY_EDGE_MASK;
    oracle->warm_start_size =
        has_multipliers && m > 1
            ? SAVED_PRICES * sizeof(double) + (size_t)(m * (m - 1) / 2) * sizeof(float)
            : 0;
    return DC_OK;
}

dc_status dc_tree_create(int32_t vertex_count, int32_t edge_count, const int32_t *from,
                         const int32_t *to, const double *costs, const double *pair_costs,
                         dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (edge_count > 0) {
        REQUIRE(from);
        REQUIRE(to);
    }
    if (vertex_count < 1) {
        return FAIL(DC_ERROR_ARGUMENT, "a graph needs at least 1 vertex, not %d", vertex_count);
    }
    if (vertex_count > TREE_MOST_VERTICES || edge_count > TREE_MOST_EDGES) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "a tree problem has at most %d vertices and %d edges, not %d and %d",
                    TREE_MOST_VERTICES, TREE_MOST_EDGES, vertex_count, edge_count);
    }
    tree_oracle *problem = NULL;
    TRY(oracle_create(&tree_family, sizeof *problem, edge_count, DC_MINIMIZE, &problem));
    problem->graph = (multigraph){.vertex_count = vertex_count, .edge_count = edge_count};
    return oracle_finish(&problem->base, fill(problem, from, to, costs, pair_costs), out);
}
