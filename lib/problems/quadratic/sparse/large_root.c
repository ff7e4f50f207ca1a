/* The tabu search takes seconds on a large root. So that an early stop has both a fair set and a
   useful bound, a few sweeps of local search and a few rounds of the cycle bound come first. */
#include "problems/quadratic/sparse/graph.h"
#include "problems/quadratic/sparse/sparse.h"

enum {
    SWEEPS = 16
};

typedef struct first_look {
    arena memory;
    int64_t number;          /* of the root that the rest is about */
    const free_graph *graph; /* null until the first sweep */
    int32_t sweeps;
    int32_t next; /* vertex */
    bool offered;
    bool bounded;
    bool *taken;
} first_look;

static dc_status open_look(void *workspace, search_node *node)
{
    first_look *look = workspace;
    look->taken = ARENA_NEW(&look->memory, bool, node->oracle->n);
    return DC_OK;
}

/* Puts each vertex on its better side. A tie flips it, which lets later sweeps get further. */
static dc_status sweep(first_look *look, search_node *node)
{
    const free_graph *graph = look->graph;
    bool *taken = look->taken;
    for (; look->next < graph->vertex_count; look->next++) {
        int32_t vertex = look->next;
        TRY(poll_every(node, vertex, LINES_A_POLL));
        double gain = graph_gain(graph, vertex);
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            graph_arc link = graph->arcs[arc];
            gain += taken[link.to] ? graph->edges[link.edge].weight : 0;
        }
        taken[vertex] = gain == 0 ? !taken[vertex] : gain > 0;
    }
    look->next = 0;
    return DC_OK;
}

static dc_status sweep_and_offer(first_look *look, search_node *node)
{
    TRY(look->graph == NULL ? graph_of(node, &look->graph) : DC_OK);
    for (; look->sweeps < SWEEPS; look->sweeps++) {
        TRY(sweep(look, node));
    }
    TRY(quadratic_offer(node, look->graph->view, look->taken));
    look->offered = true;
    return DC_OK;
}

/* Gives null unless this is a large root. */
static dc_status look_of(search_node *node, first_look **out)
{
    static const workspace_type type = {sizeof(first_look), open_look, NULL};
    *out = NULL;
    if (!node->is_root || node->oracle->n < MANY_ELEMENTS || !graph_fits(quadratic_of(node))) {
        return DC_OK;
    }
    TRY(node_workspace(node, &type, out));
    first_look *look = *out;
    if (look->number != node->number) {
        look->number = node->number;
        look->graph = NULL;
        look->sweeps = look->next = 0;
        look->offered = look->bounded = false;
    }
    return DC_OK;
}

static dc_status sweep_and_break_symmetry(search_node *node)
{
    first_look *look = NULL;
    TRY(look_of(node, &look));
    TRY(look != NULL && !look->offered ? sweep_and_offer(look, node) : DC_OK);
    return node_run_part(node, &cut_symmetry_part);
}

static dc_status bound_and_search(search_node *node)
{
    first_look *look = NULL;
    TRY(look_of(node, &look));
    if (look != NULL && !look->bounded) {
        TRY(cycles_bound_briefly(node));
        look->bounded = true;
        node->resumed = false; /* the search has not begun */
    }
    return node->closed ? DC_OK : node_run_part(node, &tabu_part);
}

const part sparse_start_part = {
    .name = "cut-symmetry", .role = PART_REDUCER, .run = sweep_and_break_symmetry};

const part sparse_search_part = {.name = "tabu", .role = PART_BOUNDER, .run = bound_and_search};
