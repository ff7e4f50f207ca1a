/* Keeps the cuts, in room that is linear in the size of the problem. */
#include "problems/quadratic/sparse/cuts.h"

#include <string.h>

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
    pool->list.prices = ARENA_NEW(memory, double, pool->most_cuts);
    pool->list.terms = ARENA_NEW(memory, cut_term, pool->most_terms);
    pool->known = ARENA_NEW(memory, uint32_t, HASHES_A_CUT * pool->most_cuts);
}

void cuts_copy(cut_list *target, const cut_list *source)
{
    target->count = source->count;
    target->term_count = source->term_count;
    if (source->count > 0) {
        memcpy(target->cuts, source->cuts, (size_t)source->count * sizeof(cut));
        memcpy(target->prices, source->prices, (size_t)source->count * sizeof(double));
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

void cuts_write_vertex(cut_pool *pool, const free_graph *graph, int32_t vertex, int32_t sign)
{
    write_term(pool, (cut_term){graph->view->elements[vertex], -1, sign});
}

void cuts_write_edge(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t sign)
{
    const graph_edge *ends = &graph->edges[edge];
    write_term(pool, (cut_term){graph->view->elements[ends->tail], ends->entry, sign});
}

void cuts_finish(cut_pool *pool, int32_t limit, double price)
{
    cut_list *list = &pool->list;
    if (list->count < pool->most_cuts &&
        list->term_count + pool->draft.term_count <= pool->most_terms &&
        cuts_note(pool, pool->draft.hash)) {
        pool->draft.limit = limit;
        list->term_count += pool->draft.term_count;
        list->prices[list->count] = price;
        list->cuts[list->count++] = pool->draft;
    }
    pool->draft = (cut){0};
}

void cuts_add_floor(cut_pool *pool, const free_graph *graph, int32_t edge, double price)
{
    cuts_write_vertex(pool, graph, graph->edges[edge].tail, 1);
    cuts_write_vertex(pool, graph, graph->edges[edge].head, 1);
    cuts_write_edge(pool, graph, edge, -1);
    cuts_finish(pool, 1, price);
}

void cuts_add_cap(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t end, double price)
{
    cuts_write_vertex(pool, graph, end, -1);
    cuts_write_edge(pool, graph, edge, 1);
    cuts_finish(pool, 0, price);
}
