/* Roof duality (Hammer, Hansen and Simeone, 1984) by a maximum flow (Boros and Hammer, 2002).

   The score is a constant less penalties, each due when one or two literals hold. A penalty on u
   and v gives the implications "u, so not v" and "v, so not u" as arcs. Half of a maximum flow is a
   penalty that no set escapes. The literals that the source then still reaches are in no remaining
   penalty but through their negations, so making them all true loses nothing in any set. Ties leave
   a literal out of reach. The data is scaled to whole numbers, so the flow itself is exact. */
#include "numeric/max_flow.h"
#include "numeric/reals.h"
#include "problems/quadratic/sparse/graph.h"
#include "problems/quadratic/sparse/sparse.h"

#include <inttypes.h>

enum {
    SCALED_BITS = 59, /* of the sum of all figures */
    LEAST_EXPONENT = -900
};

/* Literal 2 v says that vertex v is taken, and 2 v + 1 that it is not. */
typedef struct roof_dual {
    arena memory;
    const free_graph *graph; /* null between runs */
    flow_network network;
    double scale;
    double error;   /* of the scaled data, in any score */
    int64_t height; /* the scaled score without any penalty */
    int64_t *gains;
    int32_t *elements;
    int32_t *sides;

    /* How much is in the network. */
    int32_t edges_added;
    int32_t vertices_added;
} roof_dual;

static dc_status open_roof(void *workspace, search_node *node)
{
    roof_dual *dual = workspace;
    const quadratic *problem = quadratic_of(node);
    int32_t n = problem->base.n;
    flow_allocate(&dual->network, &dual->memory, 2 * n, 2 * (n + (int32_t)problem->pair_count));
    dual->gains = ARENA_NEW(&dual->memory, int64_t, n);
    dual->elements = ARENA_NEW(&dual->memory, int32_t, n);
    dual->sides = ARENA_NEW(&dual->memory, int32_t, n);
    int exponent = 0;
    (void)frexp(problem->magnitude, &exponent);
    dual->scale = ldexp(1, SCALED_BITS - (exponent > LEAST_EXPONENT ? exponent : LEAST_EXPONENT));
    return DC_OK;
}

static int64_t scaled(roof_dual *dual, double figure)
{
    int64_t whole = (int64_t)(figure * dual->scale);
    dual->error += (double)whole / dual->scale == figure ? 0 : 2 / dual->scale;
    return whole;
}

static void begin_network(roof_dual *dual)
{
    const free_graph *graph = dual->graph;
    flow_clear(&dual->network, 2 * graph->vertex_count);
    dual->edges_added = dual->vertices_added = 0;
    dual->error = graph->view->error;
    dual->height = 0;
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        dual->gains[vertex] = scaled(dual, graph_gain(graph, vertex));
    }
}

static dc_status add_arcs(roof_dual *dual, search_node *node)
{
    const free_graph *graph = dual->graph;
    flow_network *network = &dual->network;
    int32_t source = 2 * graph->vertex_count;
    for (; dual->edges_added < graph->edge_count; dual->edges_added++) {
        TRY(poll_every(node, dual->edges_added, ITEMS_A_POLL));
        const graph_edge *ends = &graph->edges[dual->edges_added];
        int64_t weight = scaled(dual, ends->weight);
        /* A reward for both is one for the tail, less a penalty on the tail without the head. */
        dual->gains[ends->tail] += weight > 0 ? weight : 0;
        int32_t first = 2 * ends->tail;
        int32_t second = 2 * ends->head + (weight > 0);
        flow_add_arc(network, first, second ^ 1, imaxabs(weight));
        flow_add_arc(network, second, first ^ 1, imaxabs(weight));
    }
    for (; dual->vertices_added < graph->vertex_count; dual->vertices_added++) {
        int32_t vertex = dual->vertices_added;
        TRY(poll_every(node, vertex, ITEMS_A_POLL));
        int64_t gain = dual->gains[vertex];
        int32_t penalised = 2 * vertex + (gain > 0);
        dual->height += gain > 0 ? gain : 0;
        flow_add_arc(network, source, penalised ^ 1, imaxabs(gain));
        flow_add_arc(network, penalised, source + 1, imaxabs(gain));
    }
    return DC_OK;
}

static void fix_persistent(roof_dual *dual, search_node *node)
{
    int32_t count = 0;
    for (int32_t literal = 0; literal < 2 * dual->graph->vertex_count; literal++) {
        if (dual->network.distance[literal] >= 0) {
            dual->elements[count] = dual->graph->view->elements[literal / 2];
            dual->sides[count++] = literal % 2 == 0 ? DC_IN : DC_OUT;
        }
    }
    node_fix_together(node, dual->elements, dual->sides, count, 2 * dual->error);
}

static dc_status bound_by_roof(search_node *node)
{
    static const workspace_type type = {sizeof(roof_dual), open_roof, NULL};
    if (!graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    roof_dual *dual = NULL;
    TRY(node_workspace(node, &type, &dual));
    if (!node->resumed || dual->graph == NULL) {
        dual->graph = NULL;
        TRY(graph_of(node, &dual->graph));
        begin_network(dual);
    }
    TRY(add_arcs(dual, node));
    do {
        TRY(node_poll(node));
    } while (!flow_advance(&dual->network));
    int64_t left = dual->height - dual->network.value / 2;
    double rise = (double)left / dual->scale;
    double constant = dual->graph->view->constant;
    node_bound(node, constant + rise + dual->error + rounding_error(3, fabs(constant) + rise));
    if (!node->closed) {
        fix_persistent(dual, node);
    }
    dual->graph = NULL;
    return DC_OK;
}

const part roof_dual_part = {.name = "roof-dual", .role = PART_BOUNDER, .run = bound_by_roof};
