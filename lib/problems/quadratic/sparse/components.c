/* A component of the node's graph adds to the score whatever the others do. So a small one is
   solved by enumeration and fixed, if no constraint ties it to the rest. */
#include "numeric/reals.h"
#include "problems/quadratic/sparse/graph.h"
#include "problems/quadratic/sparse/sparse.h"

enum {
    MOST_VERTICES = 12 /* each one more doubles the work on a component */
};

typedef struct splitter {
    arena memory;
    const free_graph *graph;
    int32_t next;     /* the vertex to go on from */
    int32_t *place;   /* by vertex: its place in its component, or -1 until that is found */
    int32_t *members; /* of the latest component */
    int32_t count;
    int32_t scanned;
    double *scores; /* by subset of those */
} splitter;

static dc_status open_splitter(void *workspace, search_node *node)
{
    splitter *parts = workspace;
    parts->place = ARENA_NEW(&parts->memory, int32_t, node->oracle->n);
    parts->members = ARENA_NEW(&parts->memory, int32_t, node->oracle->n);
    parts->scores = ARENA_NEW(&parts->memory, double, 1 << MOST_VERTICES);
    return DC_OK;
}

static dc_status collect_component(splitter *parts, search_node *node)
{
    const free_graph *graph = parts->graph;
    for (; parts->scanned < parts->count; parts->scanned++) {
        TRY(poll_every(node, parts->scanned, LINES_A_POLL));
        int32_t vertex = parts->members[parts->scanned];
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            int32_t other = graph->arcs[arc].to;
            if (parts->place[other] < 0) {
                parts->place[other] = parts->count;
                parts->members[parts->count++] = other;
            }
        }
    }
    return DC_OK;
}

/* Scores the subsets whose last member is this one. Returns the size of the figures it added. */
static double score_subsets(splitter *parts, int32_t last)
{
    const free_graph *graph = parts->graph;
    int32_t vertex = parts->members[last];
    double pairs[MOST_VERTICES] = {0};
    double *with = parts->scores + (1 << last);
    with[0] = graph_gain(graph, vertex);
    double magnitude = fabs(with[0]);
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        pairs[parts->place[graph->arcs[arc].to]] = graph->edges[graph->arcs[arc].edge].weight;
    }
    for (int32_t other = 0; other < last; other++) {
        magnitude += fabs(pairs[other]);
        for (int32_t subset = 0; subset < 1 << other; subset++) {
            with[(1 << other) + subset] = with[subset] + pairs[other];
        }
    }
    for (int32_t subset = 0; subset < 1 << last; subset++) {
        with[subset] += parts->scores[subset];
    }
    return magnitude;
}

static void solve_component(splitter *parts, search_node *node, int32_t count)
{
    const quadratic_view *view = parts->graph->view;
    double magnitude = 0;
    for (int32_t last = 0; last < count; last++) {
        magnitude += score_subsets(parts, last);
    }
    int32_t best = 0;
    double second = -INFINITY;
    for (int32_t subset = 1; subset < 1 << count; subset++) {
        second = greater(second, lesser(parts->scores[subset], parts->scores[best]));
        best = parts->scores[subset] > parts->scores[best] ? subset : best;
    }
    int32_t elements[MOST_VERTICES];
    int32_t sides[MOST_VERTICES];
    for (int32_t i = 0; i < count; i++) {
        elements[i] = view->elements[parts->members[i]];
        sides[i] = (best >> i & 1) != 0 ? DC_IN : DC_OUT;
    }
    double error = node->oracle->unit != 0 ? 0 : view->error + rounding_error(2 * count, magnitude);
    node_fix_together(node, elements, sides, count,
                      greater(2 * error - (parts->scores[best] - second), 0));
}

static dc_status solve_small_components(search_node *node)
{
    static const workspace_type type = {sizeof(splitter), open_splitter, NULL};
    if (!graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    splitter *parts = NULL;
    TRY(node_workspace(node, &type, &parts));
    if (!node->resumed || parts->graph == NULL) {
        parts->graph = NULL;
        TRY(graph_of(node, &parts->graph));
        parts->next = parts->count = 0;
        memset(parts->place, -1, (size_t)parts->graph->vertex_count * sizeof *parts->place);
    }
    for (; parts->next < parts->graph->vertex_count; parts->next++) {
        if (parts->place[parts->next] < 0) {
            TRY(node_poll(node));
            parts->members[0] = parts->next;
            parts->place[parts->next] = parts->scanned = 0;
            parts->count = 1;
        }
        TRY(collect_component(parts, node));
        if (parts->count > 0 && parts->count <= MOST_VERTICES) {
            solve_component(parts, node, parts->count);
        }
        parts->count = 0;
    }
    parts->graph = NULL;
    return DC_OK;
}

const part components_part = {
    .name = "components", .role = PART_REDUCER, .run = solve_small_components};
