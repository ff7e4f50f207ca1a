/* A real function on a box as a function of sets. Each coordinate is a tick on a scale of 2^52
   steps, and element digit * dimensions + axis is one binary digit of it, the highest first. Fixing
   the leading digits leaves a cell. The last digits are never split on: they let a solution lie
   anywhere in its cell, and keep the search from taking a cell for a single point. */
#ifndef DC_PROBLEMS_BOX_BOX_H
#define DC_PROBLEMS_BOX_BOX_H

#include "engine/method.h"

#include <dc/box.h>

enum {
    BOX_DIGITS = 52,
    BOX_MOST_HALVINGS = 50
};

#define BOX_STEPS ((int64_t)1 << BOX_DIGITS)

typedef struct box {
    dc_oracle base;
    int32_t dimensions;
    int32_t halvings;
    double *lower;
    double *upper;
    double lipschitz;
    dc_point_fn value;
    dc_regular_fn regular;
    void *user;
} box;

/* The warm start has one for each axis: the digits that the parent had read. */
typedef struct box_side {
    int64_t start;
    int64_t depth;
} box_side;

extern const registry box_registry;

/* Never falls as the tick grows, and is the upper end from the last tick, BOX_STEPS - 1, on. So
   cells cover the box whatever the rounding. */
double box_coordinate(const box *domain, int32_t axis, int64_t tick);

dc_status box_score(const box *domain, const double *point, double *score);

/* Fails with "`fault` at the point (x, y, ...)". */
dc_status box_fail_at(const box *domain, const char *fault, const double *point);

#endif
