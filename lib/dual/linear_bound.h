/* A family's linear bounds: functions that lie above its score on a node's interval,

       score(X) <= constant + the sum of gains[j] over X,

   and are low near a given fractional set. Those of a sum's terms add up to one of the sum, which
   generic/bound/linear_bounds.c maximises. Any such function is valid, however it was chosen. */
#ifndef DC_DUAL_LINEAR_BOUND_H
#define DC_DUAL_LINEAR_BOUND_H

#include "engine/part.h"

typedef struct linear_bound {
    const dc_oracle *oracle; /* the node's, or one of its terms */
    int32_t round;           /* from 0, on one interval */
    const double *shares;    /* by element of T: the mean of the rounds' maximisers */
    const int32_t *chosen;   /* the latest of those; none in round 0 */
    int32_t chosen_count;

    /* The result, with its rounding errors. The constant is INFINITY if there is no bound. */
    double constant;
    double *gains; /* by element of T; -INFINITY if no set with it has a value */
} linear_bound;

typedef struct linear_bound_ops {
    size_t size; /* of the state, which starts out zeroed */

    /* Failed allocations are checked by the caller. */
    dc_status (*open)(void *state, arena *memory, const dc_oracle *oracle, vector_unit unit);

    /* It may pause. */
    dc_status (*draw)(void *state, search_node *node, linear_bound *line);

    void (*close)(void *state); /* may be null */
} linear_bound_ops;

#endif
