/* Keeps the cuts, prices and values of a node's ancestors, so that it starts where its parent
   stopped. Cuts hold everywhere, so a start from any other node is only slower. */
#ifndef DC_QUADRATIC_SPARSE_HISTORY_H
#define DC_QUADRATIC_SPARSE_HISTORY_H

#include "problems/quadratic/sparse/cuts.h"

enum {
    HISTORY_LEVELS = 64
};

typedef struct snapshot {
    int64_t number; /* of the node; 0 if there is none */
    cut_list list;
    size_t cut_room;
    size_t price_room;
    size_t term_room;
    float *point;
    size_t point_room;
} snapshot;

typedef struct history {
    float *point; /* the latest values: by element, and then by entry of the pairs */
    size_t point_size;
    int64_t latest; /* the node that the point and the pool come from */
    snapshot levels[HISTORY_LEVELS];
} history;

dc_status history_save(history *past, arena *memory, const search_node *node, const cut_list *list);
void history_restore(history *past, const search_node *node, cut_list *list);

#endif
