/* Roof duality (Hammer, Hansen and Simeone, 1984) by a maximum flow (Boros and Hammer, 2002).

   The score is a constant less penalties, each due when one or two literals hold. A penalty on u
   and v gives the implications "u, so not v" and "v, so not u" as arcs. Half of a maximum flow is a
   penalty that no set escapes. The literals that the source then still reaches are in no remaining
   penalty but through their negations, so making them all true loses nothing in any set. Ties leave
   a literal out of reach. The data is scaled to whole numbers, so the flow itself is exact. */
#include "numeric/max_flow.h"
#include "numeric/scaling.h"
#include "problems/quadratic/sparse/sparse.h"

#include <inttypes.h>

enum {
    SCALED_BITS = 59 /* of the sum of all figures */
};

/* Literal 2 v says that vertex v is taken, and 2 v + 1 that it is not. */
typedef struct roof_dual {
    arena memory;
    const free_graph *graph;
    flow_network network;
    double scale;
    double error;   /* of the scaled data, in any score */
    int64_t height; /* the scaled score without any penalty */
    int64_t *gains;
    int32_t *elements;
    int32_t *sides;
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
    dual->scale = scale_to_bits(problem->magnitude, SCALED_BITS);
    return DC_OK;
}

/* Rounds toward 0, and counts the error: a bound alone could round up, but fixing needs both ways.
 */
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
    dual->error = graph->view->error;
    dual->height = 0;
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        dual->gains[vertex] = scaled(dual, graph_gain(graph, vertex));
    }
}

/* A reward for both ends is one for the tail, less a penalty on the tail without the head. */
static void add_edge(roof_dual *dual, const graph_edge *ends)
{
    int64_t weight = scaled(dual, ends->weight);
    dual->gains[ends->tail] += weight > 0 ? weight : 0;
    int32_t first = 2 * ends->tail;
    int32_t second = 2 * ends->head + (weight > 0);
    flow_add_arc(&dual->network, first, second ^ 1, imaxabs(weight));
    flow_add_arc(&dual->network, second, first ^ 1, imaxabs(weight));
}

/* The source is the literal that always holds, and the sink its negation. */
static void add_vertex(roof_dual *dual, int32_t vertex)
{
    int32_t source = 2 * dual->graph->vertex_count;
    int64_t gain = dual->gains[vertex];
    int32_t penalised = 2 * vertex + (gain > 0);
    dual->height += gain > 0 ? gain : 0;
    flow_add_arc(&dual->network, source, penalised ^ 1, imaxabs(gain));
    flow_add_arc(&dual->network, penalised, source + 1, imaxabs(gain));
}

static void fix_persistent(roof_dual *dual, search_node *node)
{
    int32_t count = 0;
    for (int32_t literal = 0; literal < 2 * dual->graph->vertex_count; literal++) {
        if (dual->network.distance[literal] >= 0) {
            ASSERT(dual->network.distance[literal ^ 1] < 0);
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
    int32_t i = 0;
    TASK (node, i) {
        AWAIT(graph_of(node, &dual->graph));
        begin_network(dual);
        for (i = 0; i < dual->graph->edge_count; i++) {
            add_edge(dual, &dual->graph->edges[i]);
            YIELD_AFTER(node, EDGE_COST);
        }
        for (i = 0; i < dual->graph->vertex_count; i++) {
            add_vertex(dual, i);
            YIELD_AFTER(node, EDGE_COST);
        }
        do {
            YIELD(node);
        } while (!flow_advance(&dual->network));
    }
    int64_t left = dual->height - dual->network.value / 2;
    double rise = (double)left / dual->scale;
    double constant = dual->graph->view->constant;
    node_bound(node, constant + rise + dual->error + rounding_error(3, fabs(constant) + rise));
    if (!node->closed) {
        fix_persistent(dual, node);
    }
    return DC_OK;
}

const part roof_dual_part = {.name = "roof-dual", .role = PART_BOUNDER, .run = bound_by_roof};
