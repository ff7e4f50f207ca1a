/* Follows one solution through the search, and names the first rule that loses it wrongly. */
#ifndef DC_ENGINE_WATCH_H
#define DC_ENGINE_WATCH_H

#include "engine/node.h"

typedef struct watch {
    solution followed;
} watch;

/* Checks a bound on the sets of the interval that have `element` on `side`; on all if it is -1. */
void watch_bound(search_node *node, int32_t element, int32_t side, double bound);

/* Checks the bound on one half of node->split. */
void watch_child_bound(search_node *node, int32_t side);

/* Checks a dominance rule, and from then on follows the set that it keeps instead. */
void watch_dominance(search_node *node, int32_t element, int32_t side, double loss);

/* Comes before watch_dominance for a rule of higher order: follows a set as good with fewer
   elements to spare, and asks nothing more for one that is no better than the best solution. */
void watch_enumeration(search_node *node, int32_t element, int32_t side);

/* Comes before watch_dominance for flips that are good only together. The followed set makes them
   all, and keeps its score less the loss, to which every later bound is still held. */
void watch_together(search_node *node, const int32_t *elements, const int32_t *sides, int32_t count,
                    double loss);

/* As watch_dominance, for node_fix_by_symmetry and node_fix_by_exchange. */
void watch_complement(search_node *node, int32_t element, int32_t side);
void watch_exchange(search_node *node, int32_t element, int32_t substitute);

#endif
