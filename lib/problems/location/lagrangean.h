/* The tuned bounder's state, which its brancher reads. */
#ifndef DC_LOCATION_LAGRANGEAN_H
#define DC_LOCATION_LAGRANGEAN_H

#include "problems/location/ascent.h"
#include "problems/location/interchange.h"

typedef enum lagrangean_phase {
    PHASE_IDLE,
    PHASE_GREEDY,
    PHASE_PREPARE,
    PHASE_ASCEND,
    PHASE_IMPROVE,
    PHASE_DONE
} lagrangean_phase;

typedef struct lagrangean {
    arena memory;
    ascent climb;
    interchange *heuristic;
    int32_t *start_sites;
    bool has_strides;

    /* Where the work on the current node stands. */
    lagrangean_phase phase;
    bool precise;
    const struct effort *effort;
    bool stalled;
    int32_t rounds;
    int32_t round_end; /* in iterations */
    double round_start_bound;
    int64_t node_number; /* of the node that the figures belong to */
} lagrangean;

/* Brings the relaxation up to date for this node, without changing the node if that is new work. */
dc_status lagrangean_for_branching(node *at, lagrangean **out);

dc_status lagrangean_bound(node *at);

#endif
