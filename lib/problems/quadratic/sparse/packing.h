/* The first cuts and prices, by packing cycles greedily (Lange, Karrenbauer and Andres, 2018). */
#ifndef DC_QUADRATIC_SPARSE_PACKING_H
#define DC_QUADRATIC_SPARSE_PACKING_H

#include "problems/quadratic/sparse/separation.h"

typedef struct visit {
    int32_t state;  /* twice the vertex plus the side */
    int32_t parent; /* a place in the queue, or -1 */
    int32_t arc;
} visit;

typedef struct packing {
    /* The searches wait on memory, so what they read is packed tight. */
    int32_t *targets; /* by arc: twice its end, plus 1 if it would be cut; -1 once it has no room */
    int32_t *marks;   /* by vertex: twice the latest search to reach it, plus the side */
    int32_t search;
    visit *queue;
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
