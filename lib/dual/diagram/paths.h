/* The cheapest paths of a diagram: on each side of each variable, and with an allowed number of
   variables that are 1. */
#ifndef DC_DUAL_DIAGRAM_PATHS_H
#define DC_DUAL_DIAGRAM_PATHS_H

#include "dual/diagram/layers.h"

/* A path of size s, from `fewest` to `most`, costs price * (most - s) more if the price of a place
   is positive, and price * (fewest - s) if not. */
typedef struct size_rule {
    int32_t fewest;
    int32_t most;
    double price;

    /* Only paths are followed whose size stays within `window` of the sum of these shares. */
    const double *expected; /* by variable */
    int32_t window;
    int64_t most_cells; /* of the table by node and size */
} size_rule;

/* Zero-initialise it. */
typedef struct diagram_paths {
    double least;         /* of any path; INFINITY if there is none */
    double (*through)[2]; /* by variable and side: the least cost of a path with it */

    double bound; /* on the paths of an allowed size that are within the budget */
    bool found;   /* the best of them that was met is in `sides` */
    uint8_t *sides;

    struct size_table *table;
    size_t capacities[2];
} diagram_paths;

/* Sets `least` and `through`, and turns each node's distance into that to the last node. It may
   pause. */
dc_status paths_measure(diagram_paths *paths, diagram *built, arena *memory, search_node *node);

/* Sets the rest, after that. It may pause. */
dc_status paths_find(diagram_paths *paths, const diagram *built, const size_rule *rule,
                     double budget, arena *memory, search_node *node);

#endif
