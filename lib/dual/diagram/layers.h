/* A decision diagram of a slack sum (Bergman, Cire, van Hoeve and Hooker, 2016). Each layer
   decides one variable, so an assignment is a path, and its arcs add up to its cost.

   A node stands for a state of the front: which packing rows have a member that is 1, and which
   covering rows have none. Paths with the same state have the same future, and join. Where the
   front is empty all paths join, so independent parts add their sizes and do not multiply them.

   A layer keeps its cheapest nodes. In a relaxed diagram the others join the state that owes
   nothing, so every assignment has a path that costs no more than it does. In a restricted diagram
   they are dropped, so every path costs what its assignment does. */
#ifndef DC_DUAL_DIAGRAM_LAYERS_H
#define DC_DUAL_DIAGRAM_LAYERS_H

#include "dual/diagram/slack_sum.h"

enum {
    NO_CHILD = -1
};

typedef struct diagram_node {
    double cost[2];   /* of its arcs, by side */
    int32_t child[2]; /* a place in the next layer, or NO_CHILD */
    double distance;  /* from the first node; but see paths_measure */
} diagram_node;

typedef struct diagram_limits {
    bool relaxed;
    const uint8_t *guide; /* by variable: the sides of a path that keeps its states; may be null */
    int32_t width;        /* of a layer */
    int64_t most_nodes;   /* in all; layers narrow to keep to it */
    double budget;        /* a path that costs more is left out */
} diagram_limits;

/* Zero-initialise it. */
typedef struct diagram {
    int32_t depth;           /* the last layer; it has one node, or none if no path is left */
    const int32_t *sequence; /* the variable of each layer */
    int64_t *starts;         /* of the layers, and the end of the last */
    diagram_node *nodes;
    bool exact; /* no layer was too wide */

    struct front *front;
    size_t capacities[2];
} diagram;

/* The sequence is borrowed. It may pause. */
dc_status diagram_build(diagram *built, const slack_sum *sum, const int32_t *sequence,
                        diagram_limits limits, search_node *node);

static inline diagram_node *diagram_layer(const diagram *built, int32_t layer)
{
    return built->nodes + built->starts[layer];
}

static inline int32_t diagram_width(const diagram *built, int32_t layer)
{
    return (int32_t)(built->starts[layer + 1] - built->starts[layer]);
}

#endif
