/* Three starts for the interchange heuristic: greedy, a rounding of the relaxation, and the
   breakout walk. Each function runs one descent, offers its result, and may pause. */
#ifndef DC_LOCATION_HEURISTICS_RESTARTS_H
#define DC_LOCATION_HEURISTICS_RESTARTS_H

#include "problems/location/heuristics/interchange.h"

/* What the relaxation knows about the free sites. */
typedef struct fractional_solution {
    int32_t count;
    const int32_t *sites;
    const double *opening;
    const double *reduced;
    double promising_up_to;    /* a reduced cost that makes a closed site a candidate */
    const double *multipliers; /* by client, above its least cost */
} fractional_solution;

typedef struct breakout {
    bool begun;
    double *penalties; /* by client, as absolute costs */
    double least_rise;
    int32_t *sites; /* where the latest descent ended */
    int32_t site_count;
    int64_t work;
} breakout;

typedef struct restarts {
    arena memory;
    interchange *search;
    int32_t *start_sites;
    double *levels; /* by client, while rounding: what it pays */
    bool *claimed;
    breakout walk;
} restarts;

extern const workspace_type restarts_type;

dc_status restart_by_greedy(restarts *heuristics, search_node *node);
dc_status restart_by_rounding(restarts *heuristics, search_node *node,
                              const fractional_solution *guide);

/* A way out of local optima where serving everyone is the hard part, as in covering: the descent
   may leave a client unserved for a penalty, which then rises. */
dc_status restart_by_breakout(restarts *heuristics, search_node *node, const double *multipliers);

/* Whether the walk has had less than its share of the work. */
bool breakout_is_due(const restarts *heuristics);

#endif
