/* Finds inequalities that a fractional point breaks. */
#ifndef DC_QUADRATIC_SPARSE_SEPARATION_H
#define DC_QUADRATIC_SPARSE_SEPARATION_H

#include "core/heap.h"
#include "problems/quadratic/sparse/cuts.h"

/* How a search reached a vertex, after an even or an odd number of edges that count as cut. */
typedef struct label {
    double distance;
    int64_t search;
    int32_t previous;
    int32_t edge;
} label;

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
    const double *shares;   /* by vertex */
    const double *products; /* by edge */
    double toll;            /* added to the length of each edge, so that short cycles win */
    int64_t work;           /* arcs looked at */

    label *labels; /* by twice the vertex plus the parity */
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
void add_walk(separator *finder, closed_walk walk, double price);

#endif
