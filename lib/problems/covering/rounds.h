/* The work on one covering problem at a node, in rounds: load, simplify, bound, look for covers,
   and fix columns. For a center, the problem is to cover within a reach with the sites allowed. */
#ifndef DC_COVERING_ROUNDS_H
#define DC_COVERING_ROUNDS_H

#include "problems/covering/weighting.h"

typedef enum round_phase {
    PHASE_LOAD,
    PHASE_PROPAGATE,
    PHASE_DROP_ROWS,
    PHASE_DROP_COLUMNS,
    PHASE_ASCEND,
    PHASE_ROUND,
    PHASE_SEARCH,
    PHASE_DONE
} round_phase;

typedef struct rounds {
    arena memory;
    residual left;
    volume dual;
    weighting walk;
    int32_t *items; /* a solution to offer */
    bool *listed;   /* by site: scratch, all false */

    int64_t node_number;
    round_phase phase;
    bool thorough;  /* there are no prices from a parent */
    bool warm;      /* left.prices are worth starting from */
    bool may_fix;   /* what is out of reach is no better than the cutoff */
    bool faithful;  /* the interval has followed every verdict */
    bool found;     /* a center's cover was within reach */
    double dearest; /* more than any cover costs */
    double goal;    /* of the local search */
    int64_t search_work;
    int32_t dominance_rest; /* rounds until it is tried again */
    int32_t dominance_pause;
    int32_t lines_before; /* the latest sweep for dominance */
    bool swept_enough;

    /* A center's bisection. */
    double open_from; /* smaller radii are refuted or were given up */
} rounds;

dc_status rounds_workspace(search_node *node, rounds **out);

/* Takes over the parent's prices, if there are any. */
void rounds_enter(rounds *own, search_node *node);

void rounds_begin(rounds *own, search_node *node, double reach, bool may_fix);

/* Bounds the node, offers solutions and suggests a split. May pause, and then goes on. */
dc_status rounds_run(rounds *own, search_node *node);

#endif
