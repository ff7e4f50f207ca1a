/* The linear bounds of every family whose score is minus its clients' and fixed costs. */
#ifndef DC_COSTS_LINEAR_BOUND_H
#define DC_COSTS_LINEAR_BOUND_H

#include "dual/linear_bound.h"

extern const linear_bound_ops costs_linear_bound;

#endif
