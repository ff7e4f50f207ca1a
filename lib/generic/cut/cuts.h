/* The general cuts. Each separator adds to the pool some rows that hold for every feasible set of
   the frame, and that the program's point violates. All of them may pause. */
#ifndef DC_GENERIC_CUT_CUTS_H
#define DC_GENERIC_CUT_CUTS_H

#include "generic/cut/program.h"

dc_status separate_cliques(cut_program *program, search_node *node);
dc_status separate_covers(cut_program *program, search_node *node);

/* These two need the program to be solved, with no row added since. */
dc_status separate_row_roundings(cut_program *program, search_node *node);
dc_status separate_gomory_cuts(cut_program *program, search_node *node);

/* An element of a knapsack, or its complement. */
typedef struct knapsack_item {
    int32_t element;
    bool complemented;
    double weight; /* positive */
    double value;  /* at the point */
} knapsack_item;

/* One side of a row, on the frame's free elements: the items taken weigh at most the capacity. */
typedef struct knapsack_row {
    knapsack_item *items; /* the caller's, with room for n */
    int32_t count;
    double capacity; /* with a margin for the rounding of any plain sum of weights */
} knapsack_row;

/* Reads the upper side of a row of the pool, or with a `sign` of -1 the lower. False if that side
   is infinite, or the row has columns other than elements. */
bool knapsack_row_read(knapsack_row *knapsack, const cut_program *program, int32_t row,
                       double sign);

#endif
