/* A list of inequalities that every set satisfies, on its elements and on the products of pairs. */
#ifndef DC_QUADRATIC_SPARSE_CUTS_H
#define DC_QUADRATIC_SPARSE_CUTS_H

#include "problems/quadratic/sparse/graph.h"

typedef struct cut_term {
    int32_t element;
    int32_t entry; /* the pair in the element's line, or -1 for the element alone */
    int32_t sign;
} cut_term;

/* The sum of its terms is at most the limit. */
typedef struct cut {
    int32_t term_count;
    int32_t limit;
    int32_t idle_rounds;
    uint32_t hash;
} cut;

typedef struct cut_list {
    int32_t count;
    int32_t term_count;
    cut *cuts;
    cut_term *terms; /* of one cut after another */
    double *prices;  /* by cut: its multiplier */
} cut_list;

/* The list in use, with the cut that is being written behind its end. */
typedef struct cut_pool {
    cut_list list;
    int32_t most_cuts;
    int32_t most_terms;
    cut draft;
    uint32_t *known; /* recent hashes; a clash only costs a cut or lets a double in */
    uint32_t round;
} cut_pool;

/* The caller checks the arena. */
void cuts_allocate(cut_pool *pool, arena *memory, const quadratic *problem);

/* The target must have room. */
void cuts_copy(cut_list *target, const cut_list *source);

/* Notes that a cut is in the list in this round. Returns whether that is news. */
bool cuts_note(cut_pool *pool, uint32_t hash);

void cuts_write_vertex(cut_pool *pool, const free_graph *graph, int32_t vertex, int32_t sign);
void cuts_write_edge(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t sign);

/* Adds the terms written so far as a cut, unless it is there or has no room. */
void cuts_finish(cut_pool *pool, int32_t limit, double price);

/* The product of an edge is at least the sum of its ends less 1, and at most either end. */
void cuts_add_floor(cut_pool *pool, const free_graph *graph, int32_t edge, double price);
void cuts_add_cap(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t end, double price);

static inline bool cuts_are_full(const cut_pool *pool)
{
    return pool->list.count == pool->most_cuts ||
           pool->list.term_count >= pool->most_terms - pool->most_terms / 64;
}

#endif
