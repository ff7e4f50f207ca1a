/* A fractional set, kept as log-odds so that a step never leaves the unit cube. It only steers the
   search for a bound, so none of this needs to be exact. */
#ifndef DC_PROBLEMS_LOGDET_SHARES_H
#define DC_PROBLEMS_LOGDET_SHARES_H

#include "interval/interval.h"

typedef struct fractional_set {
    double *log_odds; /* by place among the interval's free elements */
    double *shares;
} fractional_set;

/* Moves the set toward the nearest, by relative entropy, that has a size of the interval and meets
   its constraints. Then writes the shares. */
void shares_project(fractional_set moved, const dc_interval *interval);

#endif
