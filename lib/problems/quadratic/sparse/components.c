/* A component of the node's graph adds to the score whatever the others do. So a small one is
   solved by enumeration and fixed, if no constraint ties it to the rest. */
#include "problems/quadratic/sparse/sparse.h"

enum {
    MOST_VERTICES = 12
};

typedef struct component_finder {
    arena memory;
    const free_graph *graph;
    int32_t *place;   /* by vertex: its place in its component, or -1 until that is found */
    int32_t *members; /* of the latest component */
    int32_t count;
    double *scores; /* by subset of those */
} component_finder;

static dc_status open_finder(void *workspace, search_node *node)
{
    component_finder *finder = workspace;
    finder->place = ARENA_NEW(&finder->memory, int32_t, node->oracle->n);
    finder->members = ARENA_NEW(&finder->memory, int32_t, node->oracle->n);
    finder->scores = ARENA_NEW(&finder->memory, double, 1 << MOST_VERTICES);
    return DC_OK;
}

static void add_neighbours(component_finder *finder, int32_t vertex)
{
    const free_graph *graph = finder->graph;
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        int32_t other = graph->arcs[arc].to;
        if (finder->place[other] < 0) {
            finder->place[other] = finder->count;
            finder->members[finder->count++] = other;
        }
    }
}

/* Scores the subsets whose last member is this one. Returns the size of the figures it added. */
static double score_subsets(component_finder *finder, int32_t last)
{
    const free_graph *graph = finder->graph;
    int32_t vertex = finder->members[last];
    double pairs[MOST_VERTICES] = {0};
    double *with = finder->scores + (1 << last);
    with[0] = graph_gain(graph, vertex);
    double magnitude = fabs(with[0]);
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        pairs[finder->place[graph->arcs[arc].to]] = graph->edges[graph->arcs[arc].edge].weight;
    }
    for (int32_t other = 0; other < last; other++) {
        magnitude += fabs(pairs[other]);
        for (int32_t subset = 0; subset < 1 << other; subset++) {
            with[(1 << other) + subset] = with[subset] + pairs[other];
        }
    }
    for (int32_t subset = 0; subset < 1 << last; subset++) {
        with[subset] += finder->scores[subset];
    }
    return magnitude;
}

/* The loss is what rounding could hide between the best subset and the second best. */
static void solve_component(component_finder *finder, search_node *node, int32_t count)
{
    const quadratic_view *view = finder->graph->view;
    double magnitude = 0;
    for (int32_t last = 0; last < count; last++) {
        magnitude += score_subsets(finder, last);
    }
    int32_t best = 0;
    double second = -INFINITY;
    for (int32_t subset = 1; subset < 1 << count; subset++) {
        second = greater(second, lesser(finder->scores[subset], finder->scores[best]));
        best = finder->scores[subset] > finder->scores[best] ? subset : best;
    }
    int32_t elements[MOST_VERTICES];
    int32_t sides[MOST_VERTICES];
    for (int32_t i = 0; i < count; i++) {
        elements[i] = view->elements[finder->members[i]];
        sides[i] = (best >> i & 1) != 0 ? DC_IN : DC_OUT;
    }
    double error = node->oracle->unit != 0 ? 0 : view->error + rounding_error(2 * count, magnitude);
    node_fix_together(node, elements, sides, count,
                      greater(2 * error - (finder->scores[best] - second), 0));
}

static dc_status solve_small_components(search_node *node)
{
    static const workspace_type type = {sizeof(component_finder), open_finder, NULL};
    if (!graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    component_finder *finder = NULL;
    TRY(node_workspace(node, &type, &finder));
    int32_t start = 0;
    int32_t i = 0;
    TASK (node, start, i) {
        AWAIT(graph_of(node, &finder->graph));
        memset(finder->place, -1, (size_t)finder->graph->vertex_count * sizeof *finder->place);
        for (start = 0; start < finder->graph->vertex_count; start++) {
            if (finder->place[start] >= 0) {
                continue;
            }
            YIELD(node);
            finder->members[0] = start;
            finder->place[start] = 0;
            finder->count = 1;
            for (i = 0; i < finder->count; i++) {
                add_neighbours(finder, finder->members[i]);
                YIELD_AFTER(node, EDGE_COST + 4 * graph_degree(finder->graph, finder->members[i]));
            }
            if (finder->count <= tuning.quadratic_component_size &&
                finder->count <= MOST_VERTICES) {
                solve_component(finder, node, finder->count);
            }
        }
    }
    return DC_OK;
}

const part components_part = {
    .name = "components", .role = PART_REDUCER, .run = solve_small_components};
