/* Solutions from the relaxation: its sites are repaired until they can serve the demand, and a
   descent then closes, opens and swaps sites. One flow follows all the changes. */
#ifndef DC_CAPACITATED_SPLIT_HEURISTICS_H
#define DC_CAPACITATED_SPLIT_HEURISTICS_H

#include "problems/capacitated/split/relaxation.h"

typedef struct split_heuristics split_heuristics;

extern const workspace_type split_heuristics_type;

/* All the work that they have done. */
int64_t split_heuristics_work(const split_heuristics *search);

/* Tries the sites of the relaxation's latest solution. `openings`, by site, say which sites the
   relaxation has liked lately. If that leaves the search without any solution, it looks for one for
   about so much work. It may pause. */
dc_status split_try_sites(split_heuristics *search, search_node *node,
                          const split_relaxation *relaxed, const double *openings, int64_t work);

/* Descends from the best solution, for about so much work or until no move is left. A later call
   goes on from there. It may pause. */
dc_status split_improve(split_heuristics *search, search_node *node, const double *openings,
                        int64_t work);

#endif
