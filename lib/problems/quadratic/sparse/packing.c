/* Any quadratic function is a weighted cut plus a linear rest. At best each edge has its way: it is
   cut if its weight is positive. But on a cycle with an odd number of such edges one must lose, so
   cycles that share out the edges' weights each take their share off that bound. */
#include "problems/quadratic/sparse/cuts.h"

#include "numeric/reals.h"

enum {
    WORK_AN_EDGE = 200, /* arcs looked at; more finds the last, long cycles */
    MOST_SCANS = 2048,  /* a search gives up after so many vertices */
    ARCS_A_SLICE = 1 << 15
};

void packing_allocate(packing *packer, arena *memory, const quadratic *problem)
{
    packer->targets = ARENA_NEW(memory, int32_t, 2 * problem->pair_count);
    packer->marks = ARENA_NEW(memory, int32_t, problem->base.n);
    packer->queue = ARENA_NEW(memory, queued_copy, problem->base.n);
    packer->room = ARENA_NEW(memory, double, problem->pair_count);
}

void packing_start(packing *packer, separator *finder, const search_node *node)
{
    const free_graph *graph = finder->graph;
    packer->bound = graph->view->constant;
    packer->vertices_read = packer->edges_read = 0;
    packer->magnitude = 2 * quadratic_of(node)->magnitude;
    packer->roundings = 4.0 + graph->vertex_count + 3.0 * graph->edge_count;
    /* Elsewhere the rest outweighs the cycles, and halves are a poor guess. */
    packer->work = quadratic_of(node)->is_cut ? (int64_t)WORK_AN_EDGE * graph->edge_count : 0;
    packer->search = 0;
    packer->source = 0;
    packer->misses = 0;
    packer->next_edge = 0;
    finder->pool->list.count = 0;
    finder->pool->list.term_count = 0;
}

static void read_vertex(packing *packer, const free_graph *graph, int32_t vertex)
{
    double rest = graph_gain(graph, vertex);
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        double weight = graph->edges[graph->arcs[arc].edge].weight;
        rest += weight / 2;
        packer->targets[arc] = 2 * graph->arcs[arc].to + (weight < 0);
    }
    packer->marks[vertex] = 0;
    packer->bound += greater(rest, 0);
}

static dc_status read_graph(packing *packer, const free_graph *graph, search_node *node)
{
    for (; packer->vertices_read < graph->vertex_count; packer->vertices_read++) {
        TRY(poll_every(node, packer->vertices_read, LINES_A_POLL));
        read_vertex(packer, graph, packer->vertices_read);
    }
    for (; packer->edges_read < graph->edge_count; packer->edges_read++) {
        TRY(poll_every(node, packer->edges_read, ITEMS_A_POLL));
        double weight = graph->edges[packer->edges_read].weight;
        packer->bound += greater(-weight / 2, 0);
        packer->room[packer->edges_read] = -weight / 2;
    }
    return DC_OK;
}

/* Writes the path to a place of the queue as labels. Places rise along it, as distances must. */
static int32_t label_path(const packing *packer, separator *finder, int32_t place)
{
    const queued_copy *queue = packer->queue;
    for (int32_t i = place; i > 0; i = queue[i].parent) {
        finder->labels[queue[i].copy] =
            (path_label){i, 0, queue[queue[i].parent].copy, finder->graph->arcs[queue[i].arc].edge};
    }
    finder->labels[queue[0].copy] = (path_label){0, 0, -1, -1};
    return queue[place].copy;
}

static closed_walk close_cycle(const packing *packer, separator *finder, int32_t place, int32_t arc)
{
    graph_arc link = finder->graph->arcs[arc];
    int32_t other = 0;
    while (packer->queue[other].copy / 2 != link.to) {
        other++;
    }
    closed_walk walk = {.edge = link.edge};
    walk.ends[0] = label_path(packer, finder, place);
    walk.ends[1] = label_path(packer, finder, other);
    trim_walk(finder, &walk);
    return walk;
}

/* Searches breadth first, over the edges with room, until a vertex is reached on both sides. */
static closed_walk find_odd_cycle(packing *packer, separator *finder)
{
    const int32_t *first_arc = finder->graph->first_arc;
    int32_t search = ++packer->search;
    int32_t count = 1;
    packer->queue[0] = (queued_copy){2 * packer->source, -1, -1};
    packer->marks[packer->source] = 2 * search;
    for (int32_t i = 0; i < count && i < MOST_SCANS; i++) {
        int32_t copy = packer->queue[i].copy;
        finder->work += first_arc[copy / 2 + 1] - first_arc[copy / 2];
        for (int32_t arc = first_arc[copy / 2]; arc < first_arc[copy / 2 + 1]; arc++) {
            if (packer->targets[arc] < 0) {
                continue;
            }
            int32_t next = packer->targets[arc] ^ (copy & 1);
            int32_t mark = 2 * search + (next & 1);
            if (packer->marks[next / 2] == (mark ^ 1)) {
                return close_cycle(packer, finder, i, arc);
            }
            if (packer->marks[next / 2] != mark) {
                packer->marks[next / 2] = mark;
                packer->queue[count++] = (queued_copy){next, i, arc};
            }
        }
    }
    return (closed_walk){.edge = -1};
}

static void close_arc(packing *packer, const free_graph *graph, int32_t vertex, int32_t edge)
{
    int32_t arc = graph->first_arc[vertex];
    while (graph->arcs[arc].edge != edge) {
        arc++;
    }
    packer->targets[arc] = -1;
}

static void use_edge(packing *packer, const free_graph *graph, int32_t edge, double share)
{
    packer->room[edge] -= copysign(share, packer->room[edge]);
    packer->roundings += 2;
    if (packer->room[edge] == 0) {
        close_arc(packer, graph, graph->edges[edge].tail, edge);
        close_arc(packer, graph, graph->edges[edge].head, edge);
    }
}

static void pack_walk(packing *packer, separator *finder, closed_walk walk)
{
    const path_label *labels = finder->labels;
    double share = fabs(packer->room[walk.edge]);
    for (int32_t side = 0; side < 2; side++) {
        for (int32_t copy = walk.ends[side]; copy != walk.start; copy = labels[copy].previous) {
            share = lesser(share, fabs(packer->room[labels[copy].edge]));
        }
    }
    use_edge(packer, finder->graph, walk.edge, share);
    for (int32_t side = 0; side < 2; side++) {
        for (int32_t copy = walk.ends[side]; copy != walk.start; copy = labels[copy].previous) {
            use_edge(packer, finder->graph, labels[copy].edge, share);
        }
    }
    packer->bound -= share;
    add_walk(finder, walk, 2 * share);
}

static bool goes_on(const packing *packer, const separator *finder)
{
    const cut_pool *pool = finder->pool;
    return packer->work > 0 && packer->misses < finder->graph->vertex_count &&
           packer->search < INT32_MAX / 2 && pool->list.count < pool->most_cuts / 2 &&
           pool->list.term_count < pool->most_terms / 2;
}

/* What is left of an edge's weight prices its own cuts. */
static void add_edge_cuts(const packing *packer, separator *finder, int32_t edge, bool is_cut)
{
    const graph_edge *ends = &finder->graph->edges[edge];
    if (ends->weight > 0) {
        cuts_add_cap(finder->pool, finder->graph, edge, ends->tail, -packer->room[edge]);
        cuts_add_cap(finder->pool, finder->graph, edge, ends->head, -packer->room[edge]);
    } else {
        cuts_add_floor(finder->pool, finder->graph, edge, is_cut ? packer->room[edge] : 0);
    }
}

static void pack_some_cycles(packing *packer, separator *finder, search_node *node)
{
    const free_graph *graph = finder->graph;
    for (finder->work = 0; finder->work < ARCS_A_SLICE && goes_on(packer, finder); finder->work++) {
        closed_walk walk = find_odd_cycle(packer, finder);
        packer->source = (packer->source + 1) % graph->vertex_count;
        packer->misses = walk.edge < 0 ? packer->misses + 1 : 0;
        if (walk.edge >= 0) {
            pack_walk(packer, finder, walk);
        }
    }
    packer->work -= finder->work;
    node_bound(node, packer->bound + graph->view->error +
                         rounding_error(packer->roundings, packer->magnitude));
}

dc_status packing_finish(packing *packer, separator *finder, search_node *node)
{
    const free_graph *graph = finder->graph;
    TRY(read_graph(packer, graph, node));
    while (packer->next_edge == 0 && !node->closed && goes_on(packer, finder)) {
        TRY(node_poll(node));
        pack_some_cycles(packer, finder, node);
    }
    for (; !node->closed && packer->next_edge < graph->edge_count; packer->next_edge++) {
        TRY(poll_every(node, packer->next_edge, ITEMS_A_POLL));
        add_edge_cuts(packer, finder, packer->next_edge, quadratic_of(node)->is_cut);
    }
    return DC_OK;
}
