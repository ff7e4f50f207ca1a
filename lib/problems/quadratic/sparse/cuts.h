/* A list of inequalities that every set satisfies, on its elements and on the products of pairs. */
#ifndef DC_QUADRATIC_SPARSE_CUTS_H
#define DC_QUADRATIC_SPARSE_CUTS_H

#include "core/heap.h"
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
    cut_term *terms;     /* of one cut after another */
    double *multipliers; /* by cut: its multiplier */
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
void cuts_finish(cut_pool *pool, int32_t limit, double multiplier);

/* The product of an edge is at least the sum of its ends less 1, and at most either end. */
void cuts_add_floor(cut_pool *pool, const free_graph *graph, int32_t edge, double multiplier);
void cuts_add_cap(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t end,
                  double multiplier);

static inline bool cuts_are_full(const cut_pool *pool)
{
    return pool->list.count == pool->most_cuts ||
           pool->list.term_count >= pool->most_terms - pool->most_terms / 64;
}

/* Finds inequalities that a fractional point breaks. */

/* How a search reached a vertex, after an even or an odd number of edges that count as cut. */
typedef struct path_label {
    double distance;
    int64_t search;
    int32_t previous;
    int32_t edge;
} path_label;

/* Two paths from a state and an edge between their ends. Its inequality holds even if they cross.
 */
typedef struct closed_walk {
    double length;
    int32_t start;
    int32_t ends[2];
    int32_t edge; /* -1 if none was found */
} closed_walk;

typedef struct separator {
    const free_graph *graph;
    cut_pool *pool;
    const double *values;   /* by vertex */
    const double *products; /* by edge */
    double edge_length;     /* added to the length of each edge, so that short cycles win */
    int64_t work;           /* arcs looked at */

    path_label *labels; /* by twice the vertex plus the parity */
    int64_t search;
    heap queue;
    int32_t *candidates;
    double *surplus;  /* by candidate vertex: what it would add to a clique's inequality */
    int32_t *edge_to; /* by vertex: its edge to the one in hand, or -1 */
} separator;

/* The caller checks the arena. */
void separator_allocate(separator *finder, arena *memory, int32_t n);

/* Each adds cuts through one vertex to the pool. */
void separate_products(separator *finder, int32_t vertex);
void separate_cliques(separator *finder, int32_t vertex);
void separate_cycle(separator *finder, int32_t vertex);

/* A walk's paths are in the labels. Trimming starts it where they part; then it can be added. */
void trim_walk(separator *finder, closed_walk *walk);
void add_walk(separator *finder, closed_walk walk, double multiplier);

/* The first cuts and prices, by packing cycles greedily (Lange, Karrenbauer and Andres, 2018). */

typedef struct queued_copy {
    int32_t copy;   /* twice the vertex plus the side */
    int32_t parent; /* a place in the queue, or -1 */
    int32_t arc;
} queued_copy;

typedef struct packing {
    /* The searches wait on memory, so what they read is packed tight. */
    int32_t *targets; /* by arc: twice its end, plus 1 if it would be cut; -1 once it has no room */
    int32_t *marks;   /* by vertex: twice the latest search to reach it, plus the side */
    int32_t search;
    queued_copy *queue;
    double *room; /* by edge: the part of its signed weight in a cut that no cycle has used */
    double bound;
    double magnitude; /* of the figures in the bound */
    double roundings;
    int64_t work; /* left */
    int32_t vertices_read;
    int32_t edges_read;
    int32_t source;
    int32_t misses;    /* searches in a row that found nothing */
    int32_t next_edge; /* to get its own cuts, after the cycles */
} packing;

/* The caller checks the arena. */
void packing_allocate(packing *packer, arena *memory, const quadratic *problem);

/* Empties the separator's pool, and borrows the separator. Its graph must be set. */
void packing_start(packing *packer, separator *finder, const search_node *node);

/* Bounds the node, and fills the pool unless that closes it. If it is paused, the next call goes
 * on. */
dc_status packing_finish(packing *packer, separator *finder, search_node *node);

#endif
