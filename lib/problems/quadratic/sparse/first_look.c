/* The tabu search takes seconds on a large root. So that an early stop has both a fair set and a
   useful bound, a few sweeps of local search and a few rounds of the cycle bound come first. */
#include "problems/quadratic/sparse/graph.h"
#include "problems/quadratic/sparse/sparse.h"

enum {
    SWEEPS = 16
};

typedef struct first_look {
    arena memory;
    int64_t number; /* of the root that the rest is about */
    int32_t sweeps;
    bool bounded;
    bool *taken;
} first_look;

static dc_status open_look(void *workspace, node *at)
{
    first_look *look = workspace;
    look->taken = ARENA_NEW(&look->memory, bool, at->oracle->n);
    return DC_OK;
}

/* Puts each vertex on its better side. A tie flips it, which lets later sweeps get further. */
static void sweep(const free_graph *graph, bool *taken)
{
    for (int32_t vertex = 0; vertex < graph->vertex_count; vertex++) {
        double gain = graph_gain(graph, vertex);
        for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
            graph_arc link = graph->arcs[arc];
            gain += taken[link.to] ? graph->edges[link.edge].weight : 0;
        }
        taken[vertex] = gain == 0 ? !taken[vertex] : gain > 0;
    }
}

/* Gives null unless this is a large root. */
static dc_status look_of(node *at, first_look **out)
{
    static const workspace_type type = {sizeof(first_look), open_look, NULL};
    *out = NULL;
    if (!at->is_root || at->oracle->n < MANY_ELEMENTS || !graph_fits(quadratic_of(at))) {
        return DC_OK;
    }
    TRY(node_workspace(at, &type, out));
    first_look *look = *out;
    if (look->number != at->number) {
        look->number = at->number;
        look->sweeps = 0;
        look->bounded = false;
    }
    return DC_OK;
}

static dc_status sweep_and_break_symmetry(node *at)
{
    first_look *look = NULL;
    TRY(look_of(at, &look));
    for (; look != NULL && look->sweeps < SWEEPS; look->sweeps++) {
        const free_graph *graph = NULL;
        TRY(node_poll(at));
        TRY(graph_of(at, &graph));
        sweep(graph, look->taken);
        if (look->sweeps == SWEEPS - 1) {
            TRY(quadratic_offer(at, graph->view, look->taken));
        }
    }
    return cut_symmetry_part.run(at);
}

static dc_status bound_and_search(node *at)
{
    first_look *look = NULL;
    TRY(look_of(at, &look));
    if (look != NULL && !look->bounded) {
        TRY(cycles_bound_briefly(at));
        look->bounded = true;
        at->resumed = false; /* the search has not begun */
    }
    return at->closed ? DC_OK : tabu_part.run(at);
}

const part sparse_start_part = {
    .name = "cut-symmetry", .role = PART_REDUCER, .run = sweep_and_break_symmetry};

const part sparse_search_part = {.name = "tabu", .role = PART_BOUNDER, .run = bound_and_search};
