/* Keeps the cuts, and finds violated ones. They are Padberg's (1989) for the Boolean quadric
   polytope. With x for a vertex and y for the product on an edge:

   - A clique has sum x - sum y <= 1.
   - An edge is cut by z = x + x' - 2 y, and a cycle an even number of times. So for an odd set F of
     a cycle's edges, the sum of 1 - z over F and of z over the others is at least 1. A shortest
   path finds the most violated such inequality (Barahona and Mahjoub, 1986). */
#include "problems/quadratic/sparse/cuts.h"

enum {
    /* Room for each element and pair. More tightens the bound of a large graph, slowly. */
    CUTS_EACH = 4,
    TERMS_EACH = 24,
    SMALLEST_SIZE = 256,
    HASHES_A_CUT = 2
};

void cuts_allocate(cut_pool *pool, arena *memory, const quadratic *problem)
{
    int32_t size = problem->base.n + (int32_t)problem->pair_count + SMALLEST_SIZE;
    pool->most_cuts = CUTS_EACH * size;
    pool->most_terms = TERMS_EACH * size;
    pool->list.cuts = ARENA_NEW(memory, cut, pool->most_cuts);
    pool->list.multipliers = ARENA_NEW(memory, double, pool->most_cuts);
    pool->list.terms = ARENA_NEW(memory, cut_term, pool->most_terms);
    pool->known = ARENA_NEW(memory, uint32_t, HASHES_A_CUT * pool->most_cuts);
}

void cuts_copy(cut_list *target, const cut_list *source)
{
    target->count = source->count;
    target->term_count = source->term_count;
    if (source->count > 0) {
        memcpy(target->cuts, source->cuts, (size_t)source->count * sizeof(cut));
        memcpy(target->multipliers, source->multipliers, (size_t)source->count * sizeof(double));
        memcpy(target->terms, source->terms, (size_t)source->term_count * sizeof(cut_term));
    }
}

bool cuts_note(cut_pool *pool, uint32_t hash)
{
    uint32_t *slot = &pool->known[(uint64_t)hash * HASHES_A_CUT * (uint64_t)pool->most_cuts >> 32U];
    bool news = *slot != hash + pool->round;
    *slot = hash + pool->round;
    return news;
}

static void write_term(cut_pool *pool, cut_term term)
{
    int32_t place = pool->list.term_count + pool->draft.term_count++;
    if (place < pool->most_terms) {
        pool->list.terms[place] = term;
    }
    int64_t variable = term.entry < 0 ? -1 - term.element : term.entry;
    random_source mixer = {(uint64_t)(4 * variable + term.sign)};
    pool->draft.hash += (uint32_t)random_bits(&mixer);
}

static void write_vertex(cut_pool *pool, const free_graph *graph, int32_t vertex, int32_t sign)
{
    write_term(pool, (cut_term){graph->view->elements[vertex], -1, sign});
}

static void write_edge(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t sign)
{
    const graph_edge *ends = &graph->edges[edge];
    write_term(pool, (cut_term){graph->view->elements[ends->tail], ends->entry, sign});
}

/* Adds the terms written so far as a cut, unless it is there or has no room. */
static void finish_cut(cut_pool *pool, int32_t limit, double multiplier)
{
    cut_list *list = &pool->list;
    if (list->count < pool->most_cuts &&
        list->term_count + pool->draft.term_count <= pool->most_terms &&
        cuts_note(pool, pool->draft.hash)) {
        pool->draft.limit = limit;
        list->term_count += pool->draft.term_count;
        list->multipliers[list->count] = multiplier;
        list->cuts[list->count++] = pool->draft;
    }
    pool->draft = (cut){0};
}

void cuts_add_floor(cut_pool *pool, const free_graph *graph, int32_t edge, double multiplier)
{
    write_vertex(pool, graph, graph->edges[edge].tail, 1);
    write_vertex(pool, graph, graph->edges[edge].head, 1);
    write_edge(pool, graph, edge, -1);
    finish_cut(pool, 1, multiplier);
}

void cuts_add_cap(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t end,
                  double multiplier)
{
    write_vertex(pool, graph, end, -1);
    write_edge(pool, graph, edge, 1);
    finish_cut(pool, 0, multiplier);
}

/* ---- Separation ---- */

enum {
    MOST_LABELS = 4096, /* a search for a cycle gives up after so many */
    MOST_CLIQUE = 16,
    MOST_SEEDS = 8 /* cliques that are tried at a vertex */
};

void separator_allocate(separator *finder, arena *memory, int32_t n)
{
    finder->labels = ARENA_NEW(memory, path_label, 2 * n);
    finder->queue.entries = ARENA_NEW(memory, heap_entry, MOST_LABELS);
    finder->candidates = ARENA_NEW(memory, int32_t, n);
    finder->surplus = ARENA_NEW(memory, double, n);
    finder->edge_to = ARENA_NEW(memory, int32_t, n);
    if (finder->edge_to != NULL) {
        memset(finder->edge_to, -1, (size_t)n * sizeof *finder->edge_to);
    }
}

static void separate_products(separator *finder, int32_t vertex)
{
    const free_graph *graph = finder->graph;
    double value = finder->values[vertex];
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        double product = finder->products[link.edge];
        if (product - value > tuning.quadratic_cycles_violation) {
            cuts_add_cap(finder->pool, graph, link.edge, vertex, 0);
        }
        if (vertex < link.to &&
            value + finder->values[link.to] - product > 1 + tuning.quadratic_cycles_violation) {
            cuts_add_floor(finder->pool, graph, link.edge, 0);
        }
    }
    finder->arcs_scanned += graph_degree(graph, vertex);
}

static void mark_neighbours(separator *finder, int32_t vertex, bool marked)
{
    const free_graph *graph = finder->graph;
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        finder->edge_to[graph->arcs[arc].to] = marked ? graph->arcs[arc].edge : -1;
    }
    finder->arcs_scanned += graph_degree(graph, vertex);
}

/* Keeps the candidates that are adjacent to a new member, and would still add something. */
static int32_t narrow_candidates(separator *finder, int32_t count, int32_t member)
{
    mark_neighbours(finder, member, true);
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++) {
        int32_t other = finder->candidates[i];
        if (finder->edge_to[other] >= 0) {
            finder->surplus[other] -= finder->products[finder->edge_to[other]];
            finder->candidates[kept] = other;
            kept += finder->surplus[other] >= 0;
        }
    }
    mark_neighbours(finder, member, false);
    return kept;
}

static void write_clique(separator *finder, const int32_t *members, int32_t size)
{
    for (int32_t i = 0; i < size; i++) {
        write_vertex(finder->pool, finder->graph, members[i], 1);
        mark_neighbours(finder, members[i], true);
        for (int32_t j = 0; j < i; j++) {
            write_edge(finder->pool, finder->graph, finder->edge_to[members[j]], -1);
        }
        mark_neighbours(finder, members[i], false);
    }
    finish_cut(finder->pool, 1, 0);
}

static void grow_clique(separator *finder, int32_t vertex, int32_t next)
{
    const free_graph *graph = finder->graph;
    int32_t count = 0;
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        finder->candidates[count++] = link.to;
        finder->surplus[link.to] = finder->values[link.to] - finder->products[link.edge];
    }
    int32_t members[MOST_CLIQUE] = {vertex};
    int32_t size = 1;
    double sum = finder->values[vertex];
    while (count > 0 && size < MOST_CLIQUE) {
        members[size++] = next;
        sum += finder->surplus[next];
        count = narrow_candidates(finder, count, next);
        next = finder->candidates[0];
        for (int32_t i = 1; i < count; i++) {
            int32_t other = finder->candidates[i];
            next = finder->surplus[other] > finder->surplus[next] ? other : next;
        }
    }
    if (size > 2 && sum > 1 + tuning.quadratic_cycles_violation) {
        write_clique(finder, members, size);
    }
}

static bool is_fractional(double value)
{
    return value > tuning.quadratic_cycles_violation &&
           value < 1 - tuning.quadratic_cycles_violation;
}

static void separate_cliques(separator *finder, int32_t vertex)
{
    const free_graph *graph = finder->graph;
    double value = finder->values[vertex];
    int32_t first = graph->first_arc[vertex];
    int32_t degree = is_fractional(value) ? graph->first_arc[vertex + 1] - first : 0;
    int32_t seeds = 0;
    for (int32_t i = 0; i < degree && seeds < MOST_SEEDS; i++) {
        graph_arc link =
            graph->arcs[first + (int32_t)((finder->pool->round * MOST_SEEDS + (uint32_t)i) %
                                          (uint32_t)degree)];
        double other = finder->values[link.to];
        /* A clique is grown from its two largest values, and they must come to something. */
        if (other <= value && 2 * (value + other - finder->products[link.edge]) > 1 &&
            is_fractional(other)) {
            grow_clique(finder, vertex, link.to);
            seeds++;
        }
    }
}

/* Writes the path from the source to a copy, given whether the edge beyond it counts as cut.
   Returns the number of its edges that do, and tells whether the one at the source does. */
static int32_t write_path(separator *finder, int32_t copy, int32_t *beyond)
{
    int32_t odd_count = 0;
    for (; finder->labels[copy].previous >= 0; copy = finder->labels[copy].previous) {
        int32_t odd = (copy ^ finder->labels[copy].previous) & 1;
        if (odd == *beyond) {
            write_vertex(finder->pool, finder->graph, copy / 2, 2 * odd - 1);
        }
        write_edge(finder->pool, finder->graph, finder->labels[copy].edge, 1 - 2 * odd);
        odd_count += odd;
        *beyond = odd;
    }
    return odd_count;
}

void add_walk(separator *finder, closed_walk walk, double multiplier)
{
    int32_t odd = (walk.ends[0] ^ walk.ends[1] ^ 1) & 1;
    int32_t first_is_odd[2] = {odd, odd};
    write_edge(finder->pool, finder->graph, walk.edge, 1 - 2 * odd);
    int32_t odd_count = odd + write_path(finder, walk.ends[0], &first_is_odd[0]);
    odd_count += write_path(finder, walk.ends[1], &first_is_odd[1]);
    if (first_is_odd[0] == first_is_odd[1]) {
        write_vertex(finder->pool, finder->graph, walk.start / 2, 2 * first_is_odd[0] - 1);
    }
    ASSERT(odd_count % 2 == 1);
    finish_cut(finder->pool, odd_count / 2, multiplier);
}

static void scan_copy(separator *finder, int32_t copy, closed_walk *best)
{
    const free_graph *graph = finder->graph;
    int32_t vertex = copy / 2;
    path_label from = finder->labels[copy];
    for (int32_t arc = graph->first_arc[vertex]; arc < graph->first_arc[vertex + 1]; arc++) {
        graph_arc link = graph->arcs[arc];
        double value = finder->values[link.to];
        double cut_value = finder->values[vertex] + value - 2 * finder->products[link.edge];
        /* Only the shorter way of counting an edge is tried. */
        int32_t next = 2 * link.to + ((copy & 1) ^ (cut_value > 0.5));
        double distance =
            from.distance + greater(lesser(cut_value, 1 - cut_value), 0) + finder->edge_length;
        const path_label *opposite = &finder->labels[next ^ 1];
        if (opposite->search == finder->search && distance + opposite->distance < best->length) {
            *best = (closed_walk){distance + opposite->distance, -1, {copy, next ^ 1}, link.edge};
        }
        path_label *reached = &finder->labels[next];
        if (2 * distance < best->length && is_fractional(value) &&
            (reached->search != finder->search || distance < reached->distance) &&
            finder->queue.count < MOST_LABELS) {
            *reached = (path_label){distance, finder->search, copy, link.edge};
            heap_push(&finder->queue, (heap_entry){-distance, next, 0});
        }
    }
    finder->arcs_scanned += graph_degree(graph, vertex);
}

void trim_walk(separator *finder, closed_walk *walk)
{
    path_label *labels = finder->labels;
    int32_t copies[2] = {walk->ends[0], walk->ends[1]};
    while (copies[0] != copies[1]) {
        int32_t *farther = &copies[labels[copies[1]].distance > labels[copies[0]].distance];
        *farther = labels[*farther].previous;
    }
    walk->start = copies[0];
    labels[walk->start].previous = -1;
}

/* Dijkstra's algorithm from the even copy, which stops at half the length of the best walk. */
static closed_walk find_violated_walk(separator *finder, int32_t vertex)
{
    closed_walk best = {.length = 1 - 2 * tuning.quadratic_cycles_violation, .edge = -1};
    int32_t source = 2 * vertex;
    finder->labels[source] = (path_label){0, ++finder->search, -1, -1};
    finder->queue.count = 0;
    heap_push(&finder->queue, (heap_entry){0, source, 0});
    for (int32_t scans = 0; scans < MOST_LABELS && finder->queue.count > 0; scans++) {
        heap_entry nearest = heap_pop(&finder->queue);
        if (-2 * nearest.key + finder->edge_length >= best.length) {
            break;
        }
        if (-nearest.key == finder->labels[nearest.element].distance) {
            scan_copy(finder, nearest.element, &best);
        }
    }
    if (best.edge >= 0) {
        trim_walk(finder, &best);
    }
    return best;
}

static void separate_next_cycle(separator *finder)
{
    finder->source = (finder->source + 1) % finder->graph->vertex_count;
    if (is_fractional(finder->values[finder->source])) {
        closed_walk walk = find_violated_walk(finder, finder->source);
        if (walk.edge >= 0) {
            add_walk(finder, walk, 0);
        }
    }
}

static bool has_room(const cut_pool *pool)
{
    return pool->list.count < pool->most_cuts &&
           pool->list.term_count < pool->most_terms - pool->most_terms / 64;
}

dc_status separate_cuts(separator *finder, search_node *node, int64_t cycle_arcs)
{
    int32_t count = finder->graph->vertex_count;
    int32_t i = 0;
    TASK (node, i, cycle_arcs) {
        for (i = 0; i < count && has_room(finder->pool); i++) {
            finder->arcs_scanned = 0;
            separate_products(finder, i);
            separate_cliques(finder, i);
            YIELD_AFTER(node, 4 + 4 * finder->arcs_scanned);
        }
        for (i = 0; i < count && cycle_arcs >= 0 && has_room(finder->pool); i++) {
            finder->arcs_scanned = 0;
            separate_next_cycle(finder);
            cycle_arcs -= finder->arcs_scanned;
            YIELD_AFTER(node, 4 + 4 * finder->arcs_scanned);
        }
    }
    return DC_OK;
}
