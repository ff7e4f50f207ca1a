/* Improves the multipliers by the volume algorithm (Barahona and Anbil, 2000): each trial steps
   from the best multipliers so far along a running average of the subgradients. */
#ifndef DC_LOCATION_ASCENT_H
#define DC_LOCATION_ASCENT_H

#include "problems/location/relaxation.h"

typedef struct ascent {
    relaxation *relaxed;
    double bound;       /* at the best multipliers */
    double total;       /* their sum */
    double pace;        /* the step, as a share of the one that would reach the target */
    double most_share;  /* the largest share that a new subgradient gets in the average */
    double length;      /* of the direction, squared */
    int32_t iterations; /* on this node */
    int32_t failures;   /* in a row */
    bool fixing;        /* whether to bound the node and fix its sites */
} ascent;

/* Starts from relaxed->by_client.centre. */
void ascent_start(ascent *climb, double pace, double most_share);

/* One trial. Returns false if there is no point in another. */
bool ascent_iterate(ascent *climb, node *at);

/* The same for trial multipliers that the caller has written. */
bool ascent_try(ascent *climb, node *at);

#endif
