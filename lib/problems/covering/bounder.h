/* The work on one covering problem at a node, in rounds: load, simplify, bound, look for covers,
   and fix columns. For a center, the problem is to cover within a reach with the sites allowed. */
#ifndef DC_COVERING_BOUNDER_H
#define DC_COVERING_BOUNDER_H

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

typedef struct cover_bounder {
    arena memory;
    residual_problem residual;
    volume dual;
    weighting search;
    int32_t *items; /* a solution to offer */
    bool *listed;   /* by site: scratch, all false */

    int64_t node_number;
    round_phase phase;
    bool from_scratch;           /* there are no prices from a parent */
    bool warm;                   /* left.prices are worth starting from */
    bool may_fix;                /* what is out of reach is no better than the cutoff */
    bool all_reductions_applied; /* the interval has followed every verdict */
    bool found;                  /* a center's cover was within reach */
    double above_any_cover;      /* more than any cover costs */
    double goal;                 /* of the local search */
    int64_t search_work;
    int32_t dominance_wait; /* rounds until it is tried again */
    int32_t dominance_backoff;
    int32_t lines_before; /* the latest sweep for dominance */
    bool swept_enough;

    /* A center's bisection. */
    double open_from; /* smaller radii are refuted or were given up */
} cover_bounder;

dc_status rounds_workspace(search_node *node, cover_bounder **out);

/* Takes over the parent's prices, if there are any. */
void rounds_enter(cover_bounder *bounder, search_node *node);

void rounds_begin(cover_bounder *bounder, search_node *node, double radius, bool may_fix);

/* Bounds the node, offers solutions and suggests a split. May pause, and then goes on. */
dc_status rounds_run(cover_bounder *bounder, search_node *node);

#endif
