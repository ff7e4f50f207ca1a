/* Looks for better solutions between rounds of the ascent, within a share of the work: by
   interchange from a rounding of the relaxation, and by the breakout walk. */
#ifndef DC_LOCATION_HEURISTICS_RESTARTS_H
#define DC_LOCATION_HEURISTICS_RESTARTS_H

#include "problems/location/heuristics/breakout.h"
#include "problems/location/lagrangean/relaxation.h"

typedef struct improver {
    arena memory;
    interchange *search;
    int32_t *start_sites;
    double *levels; /* by client, while rounding: what it pays */
    bool *claimed;
    double overlap;
    breakout walk;
    bool walking;
    int64_t walk_work;
    int64_t work_before; /* the search's, when its latest descent began */
} improver;

extern const workspace_type improver_type;

/* Each of these starts a descent, which improver_run then finishes. */
void improver_start_greedy(improver *own, const search_node *node);
void improver_start_rounding(improver *own, const relaxation *relaxed, search_node *node);
void improver_start_either(improver *own, const relaxation *relaxed, search_node *node);

dc_status improver_run(improver *own, search_node *node);

#endif
