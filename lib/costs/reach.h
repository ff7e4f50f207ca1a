/* The pairs that cost less than their client's level. Most algorithms need no others. */
#ifndef DC_COSTS_REACH_H
#define DC_COSTS_REACH_H

#include "costs/costs.h"

typedef struct reach_finder {
    const location *problem;
    const cost_kernels *kernels;
    const double *levels;
    double *scratch;      /* a column; with an index, the squared reach of each place in it */
    double *node_reaches; /* the largest of those in each node */
    int32_t *clients;
    double *costs;
    int64_t work; /* of the latest column, in simple operations */
} reach_finder;

/* Its arrays lie in `memory`, which the caller checks. */
void reach_open(reach_finder *finder, arena *memory, const location *problem, vector_unit unit);

/* The levels are padded. They are borrowed, and until the next call they may only fall. */
void reach_set_levels(reach_finder *finder, const double *levels);

/* Opens a finder of the pairs that cost at most the radius. */
void reach_open_radius(reach_finder *finder, arena *memory, const location *problem, double radius);

/* Lists its clients, in any order, and lasts until the next call. */
site_column reach_column(reach_finder *finder, int32_t site);

#endif
