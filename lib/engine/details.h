/* Solutions that are more than a set. In some families the best use of a set is itself hard to
   find. A solution then has details beside its elements: a fixed number of whole numbers, which the
   engine stores and compares, and only the family understands.

   The score of a set is that of its best details. The search splits on elements until a node holds
   one set. From there on it runs only the family's divider, which closes the node or splits it on a
   detail. A node's decisions are those splits, and go with it through pools, checkpoints and jobs.
   Claims at the gate are about the solutions that the decisions allow. */
#ifndef DC_ENGINE_DETAILS_H
#define DC_ENGINE_DETAILS_H

#include "engine/node.h"

/* Offers distinct items with their details. Keeps them if they are the best feasible so far. */
dc_status node_offer_details(search_node *node, int32_t *items, int32_t count, int32_t *details);

bool node_allows_details(const search_node *node, const int32_t *details);

/* For node_settle, when the interval holds only the set of its first `count` elements. */
dc_status node_settle_details(search_node *node, int32_t count);

/* Searches the details of one set with limited work, and never pauses. Writes the best solution
   found, and a bound on all, which equals its score if that is proved. */
dc_status search_details(const dc_oracle *oracle, const int32_t *items, int32_t count,
                         solution *best, double *bound);

/* The `score` of such a family. It fails unless that search ends with a proof. */
dc_status score_by_search(const dc_oracle *oracle, const int32_t *items, int32_t count,
                          double *score);

#endif
