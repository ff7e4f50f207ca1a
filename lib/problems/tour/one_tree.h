/* The lightest 1-tree of a node: a tree on the cities from 1 on, and two elements at city 0. Every
   tour is one. Prices on the ports stand in for the degrees. */
#ifndef DC_PROBLEMS_TOUR_ONE_TREE_H
#define DC_PROBLEMS_TOUR_ONE_TREE_H

#include "problems/tour/tour.h"

/* An element as one of its cities sees it. */
typedef struct spoke {
    double cost;
    int32_t element;
    int16_t ports[2];
    int16_t other;
    bool chosen;
} spoke;

/* How far the function in hand has come; all 0 between two of them. */
typedef struct one_tree_progress {
    int32_t counted;
    int32_t listed;
    int32_t joined;
    int32_t waiting;
    int32_t examined;
} one_tree_progress;

typedef struct one_tree {
    spoke *spokes; /* by city */
    size_t spoke_capacity;
    int32_t *start;
    double *prices; /* these two by port */
    int32_t *shortfall;

    /* By city: how it joins the tree. Cities 0 and 1 have the two elements at city 0. */
    const spoke **link;
    double *key; /* the link's weight, or -INFINITY if it is chosen */
    int32_t *parent;
    int32_t *joined; /* the cities in the order in which they joined */
    int32_t *fringe;
    int32_t *items;
    double *heaviest; /* the highest key on the path from one city */
    int32_t *visited_from;

    double length; /* a lower bound; INFINITY if there is no 1-tree */
    bool is_tour;
    one_tree_progress done;
} one_tree;

/* The caller checks the arena. */
void one_tree_allocate(one_tree *tree, arena *memory, int32_t cities);

/* Makes room for the node's elements, and gives up any work that was paused. */
dc_status one_tree_reset(one_tree *tree, arena *memory, const search_node *node);

/* Each of these may be paused, and must then be called again. The first reads the node's elements,
   the second finds the tree, and the third removes those that would make it too long. */
dc_status one_tree_list(one_tree *tree, search_node *node);
dc_status one_tree_solve(one_tree *tree, search_node *node);
dc_status one_tree_remove_hopeless(one_tree *tree, search_node *node);

#endif
