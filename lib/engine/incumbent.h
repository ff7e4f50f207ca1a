/* The best solution so far, and how parts improve on it. */
#ifndef DC_ENGINE_INCUMBENT_H
#define DC_ENGINE_INCUMBENT_H

#include "engine/scoring.h"

/* Offers distinct items whose score is about `estimate`. If that is promising and they satisfy the
   whole problem, scores them properly, which may pause. */
dc_status node_offer(search_node *node, const int32_t *items, int32_t count, double estimate);

/* Keeps a solution whose score is known, if it is the best so far. Where solutions have details, a
   set alone is none. */
void node_keep(search_node *node, const int32_t *items, int32_t count, double score);

/* The same for one that may have details. */
void node_keep_solution(search_node *node, const solution *found);

/* Takes over a solution that was found elsewhere, if it is better, with no event. */
void node_adopt(search_node *node, const solution *found);

void solution_copy(solution *target, const solution *source);

#endif
