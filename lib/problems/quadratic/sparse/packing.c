/* A first bound, cuts and multipliers, by packing cycles greedily (Lange, Karrenbauer and Andres,
   2018).

   Any quadratic function is a weighted cut plus a linear rest. At best each edge is cut if its
   weight is positive, and no other is. But on a cycle with an odd number of positive edges one edge
   must lose. So cycles that share out the edges' weights each take their share off that bound. */
#include "problems/quadratic/sparse/cuts.h"

enum {
    ARCS_A_BATCH = 1 << 15 /* between two reports of the bound */
};

typedef struct queued_copy {
    int32_t copy;
    int32_t parent; /* a place in the queue, or -1 */
    int32_t arc;
} queued_copy;

typedef struct cycle_packer {
    arena memory;

    /* The searches wait on memory, so what they read is packed tight. */
    int32_t *targets; /* by arc: twice its end, plus 1 if it would be cut; -1 once it has no room */
    int32_t *marks;   /* by vertex: twice the latest search to reach it, plus the side */
    int32_t search;
    queued_copy *queue;
    double *room; /* by edge: the part of its signed weight in a cut that no cycle has used */
    double bound;
    double roundings;
    int64_t arcs_left;
    int32_t source;
    int32_t misses; /* searches in a row that found nothing */
} cycle_packer;

static dc_status open_packer(void *workspace, search_node *node)
{
    cycle_packer *packer = workspace;
    const quadratic *problem = quadratic_of(node);
    packer->targets = ARENA_NEW(&packer->memory, int32_t, 2 * problem->pair_count);
    packer->marks = ARENA_NEW(&packer->memory, int32_t, problem->base.n);
    packer->queue = ARENA_NEW(&packer->memory, queued_copy, problem->base.n);
    packer->room = ARENA_NEW(&packer->memory, double, problem->pair_count);
    return DC_OK;
}

static void read_vertex(cycle_packer *packer, const free_graph *graph, int32_t vertex)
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

/* Writes the path to a place of the queue as labels. Places rise along it, as distances must. */
static int32_t label_path(const cycle_packer *packer, separator *finder, int32_t place)
{
    const queued_copy *queue = packer->queue;
    for (int32_t i = place; i > 0; i = queue[i].parent) {
        finder->labels[queue[i].copy] =
            (path_label){i, 0, queue[queue[i].parent].copy, finder->graph->arcs[queue[i].arc].edge};
    }
    finder->labels[queue[0].copy] = (path_label){0, 0, -1, -1};
    return queue[place].copy;
}

static closed_walk close_cycle(const cycle_packer *packer, separator *finder, int32_t place,
                               int32_t arc)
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
static closed_walk find_odd_cycle(cycle_packer *packer, separator *finder)
{
    const int32_t *first_arc = finder->graph->first_arc;
    int32_t search = ++packer->search;
    int32_t count = 1;
    packer->queue[0] = (queued_copy){2 * packer->source, -1, -1};
    packer->marks[packer->source] = 2 * search;
    for (int32_t i = 0; i < count && i < tuning.quadratic_packing_scans; i++) {
        int32_t copy = packer->queue[i].copy;
        finder->arcs_scanned += first_arc[copy / 2 + 1] - first_arc[copy / 2];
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

static void close_arc(cycle_packer *packer, const free_graph *graph, int32_t vertex, int32_t edge)
{
    int32_t arc = graph->first_arc[vertex];
    while (graph->arcs[arc].edge != edge) {
        arc++;
    }
    packer->targets[arc] = -1;
}

static void use_edge(cycle_packer *packer, const free_graph *graph, int32_t edge, double share)
{
    ASSERT(share <= fabs(packer->room[edge]));
    packer->room[edge] -= copysign(share, packer->room[edge]);
    packer->roundings += 2;
    if (packer->room[edge] == 0) {
        close_arc(packer, graph, graph->edges[edge].tail, edge);
        close_arc(packer, graph, graph->edges[edge].head, edge);
    }
}

static void pack_walk(cycle_packer *packer, separator *finder, closed_walk walk)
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

static bool goes_on(const cycle_packer *packer, const separator *finder)
{
    const cut_pool *pool = finder->pool;
    return packer->arcs_left > 0 && packer->misses < finder->graph->vertex_count &&
           packer->search < INT32_MAX / 2 && pool->list.count < pool->most_cuts / 2 &&
           pool->list.term_count < pool->most_terms / 2;
}

/* What is left of an edge's weight is the multiplier of its floor or caps. */
static void add_edge_cuts(const cycle_packer *packer, separator *finder, int32_t edge, bool is_cut)
{
    const graph_edge *ends = &finder->graph->edges[edge];
    if (ends->weight > 0) {
        cuts_add_cap(finder->pool, finder->graph, edge, ends->tail, -packer->room[edge]);
        cuts_add_cap(finder->pool, finder->graph, edge, ends->head, -packer->room[edge]);
    } else {
        cuts_add_floor(finder->pool, finder->graph, edge, is_cut ? packer->room[edge] : 0);
    }
}

static void pack_some_cycles(cycle_packer *packer, separator *finder, search_node *node)
{
    const free_graph *graph = finder->graph;
    finder->arcs_scanned = 0;
    for (; finder->arcs_scanned < ARCS_A_BATCH && goes_on(packer, finder); finder->arcs_scanned++) {
        closed_walk walk = find_odd_cycle(packer, finder);
        packer->source = (packer->source + 1) % graph->vertex_count;
        packer->misses = walk.edge < 0 ? packer->misses + 1 : 0;
        if (walk.edge >= 0) {
            pack_walk(packer, finder, walk);
        }
    }
    packer->arcs_left -= finder->arcs_scanned;
    node_bound(node, packer->bound + graph->view->error +
                         rounding_error(packer->roundings, 2 * quadratic_of(node)->magnitude));
}

dc_status pack_cycles(separator *finder, search_node *node)
{
    static const workspace_type type = {sizeof(cycle_packer), open_packer, NULL};
    cycle_packer *packer = NULL;
    TRY(node_workspace(node, &type, &packer));
    const free_graph *graph = finder->graph;
    bool is_cut = quadratic_of(node)->is_cut;
    int32_t i = 0;
    TASK (node, i) {
        finder->pool->list.count = finder->pool->list.term_count = 0;
        packer->bound = graph->view->constant;
        packer->roundings = 4.0 + graph->vertex_count + 3.0 * graph->edge_count;
        packer->search = packer->source = packer->misses = 0;
        /* In other functions the linear rest outweighs the cycles, and halves are a poor guess. */
        packer->arcs_left = is_cut ? (int64_t)tuning.quadratic_packing_arcs * graph->edge_count : 0;
        for (i = 0; i < graph->vertex_count; i++) {
            read_vertex(packer, graph, i);
            YIELD_AFTER(node, EDGE_COST + 4 * graph_degree(graph, i));
        }
        for (i = 0; i < graph->edge_count; i++) {
            packer->room[i] = -graph->edges[i].weight / 2;
            packer->bound += greater(packer->room[i], 0);
            YIELD_AFTER(node, 4);
        }
        while (!node->closed && goes_on(packer, finder)) {
            YIELD(node);
            pack_some_cycles(packer, finder, node);
        }
        for (i = 0; !node->closed && i < graph->edge_count; i++) {
            add_edge_cuts(packer, finder, i, is_cut);
            YIELD_AFTER(node, EDGE_COST);
        }
    }
    return DC_OK;
}
