/* The cheapest paths of a diagram, at the best price for the number of variables that are 1. */
#ifndef DC_DUAL_DIAGRAM_PATHS_H
#define DC_DUAL_DIAGRAM_PATHS_H

#include "dual/diagram/layers.h"

/* A path must have a size s from `fewest` to `most`. It then costs price * (most - s) more if the
   price of a place is positive, and price * (fewest - s) if not. */
typedef struct size_rule {
    int32_t fewest;
    int32_t most;
    double price;
} size_rule;

/* The size that costs nothing more. */
static inline int32_t size_limit(size_rule rule)
{
    return rule.price > 0 ? rule.most : rule.fewest;
}

/* Zero-initialise it. Its figures bound the paths of an allowed size that are within the budget. */
typedef struct diagram_paths {
    double least;         /* INFINITY if there is no path */
    double (*through)[2]; /* by variable and side: the same for the paths with it */
    double error;         /* by which the change of price may have raised those figures */

    /* A path costs `start`, its arcs with `toll` more on each that is 1, and its size by `rule`. */
    size_rule rule;
    double start;
    double toll;

    double *shares; /* by variable: a mix of cheap paths, whose size is about right */

    uint8_t *sides[2]; /* of the cheapest paths that were too small and too large */
    double *distances[2];
    size_t capacities[6];
} diagram_paths;

/* Turns each node's distance into that to the last node. It may pause. */
dc_status paths_measure(diagram_paths *paths, diagram *built, size_rule rule, double budget,
                        arena *memory, search_node *node);

/* The least cost from a node on by one arc, after that. */
static inline double path_by_arc(const diagram_paths *paths, const diagram_node *from,
                                 const diagram_node *children, int32_t side)
{
    return from->child[side] == NO_CHILD
               ? INFINITY
               : from->cost[side] + side * paths->toll + children[from->child[side]].distance;
}

#endif
