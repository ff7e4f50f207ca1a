/* Cuts: inequalities that every set satisfies, on its elements and on the products of its pairs.
   cuts.c keeps and separates them, and packing.c finds the first. */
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
    double *multipliers; /* by cut */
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

/* Its room is linear in the size of the problem. The caller checks the arena. */
void cuts_allocate(cut_pool *pool, arena *memory, const quadratic *problem);

/* The target must have room. */
void cuts_copy(cut_list *target, const cut_list *source);

/* Notes that a cut is in the list in this round. Returns whether that is news. */
bool cuts_note(cut_pool *pool, uint32_t hash);

/* McCormick's inequalities for an edge: the floor y >= x + x' - 1, and a cap y <= x for each end.
 */
void cuts_add_floor(cut_pool *pool, const free_graph *graph, int32_t edge, double multiplier);
void cuts_add_cap(cut_pool *pool, const free_graph *graph, int32_t edge, int32_t end,
                  double multiplier);

/* Paths are sought in a doubled graph. Copy 2 v of a vertex is reached after an even number of
   edges that count as cut, and copy 2 v + 1 after an odd number. */
typedef struct path_label {
    double distance;
    int64_t search;
    int32_t previous;
    int32_t edge;
} path_label;

/* Two paths from one copy and an edge between their ends. Its cut holds even if they cross. */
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
    int64_t arcs_scanned;
    int32_t source; /* of the latest search for a cycle; vertices take turns over the rounds */

    path_label *labels; /* by copy */
    int64_t search;
    heap queue;
    int32_t *candidates;
    double *surplus;  /* by candidate vertex: what it would add to a clique's inequality */
    int32_t *edge_to; /* by vertex: its edge to the marked vertex, or -1 */
} separator;

/* The caller checks the arena. */
void separator_allocate(separator *finder, arena *memory, int32_t n);

/* Adds cuts that the values and products violate, and scans about `cycle_arcs` arcs for cycles. It
   may pause. */
dc_status separate_cuts(separator *finder, search_node *node, int64_t cycle_arcs);

/* A walk's paths are in the labels. Trimming starts it where they part; then it can be added. */
void trim_walk(separator *finder, closed_walk *walk);
void add_walk(separator *finder, closed_walk walk, double multiplier);

/* Bounds the node by packing cycles in the separator's graph. Unless that closes the node, the pool
   then holds first cuts and multipliers, and nothing else. It may pause. */
dc_status pack_cycles(separator *finder, search_node *node);

#endif
