/* The order in which a diagram decides the variables. Its front is the rows with both decided and
   undecided members, and a narrow front keeps the layers small. */
#ifndef DC_DUAL_DIAGRAM_ORDER_H
#define DC_DUAL_DIAGRAM_ORDER_H

#include "dual/diagram/slack_sum.h"

typedef struct ordered_variable {
    double tied;   /* the strength of its rows that have begun */
    double total;  /* and of all its rows */
    int32_t depth; /* in the latest breadth-first search */
    int32_t visit; /* the number of that search */
    bool reached;  /* it is decided, or a row of it has begun */
} ordered_variable;

/* Zero-initialise it. */
typedef struct sweep_order {
    int32_t *sequence; /* the result */
    int32_t decided;
    int32_t reached; /* the candidates for the next place follow the decided ones, up to here */

    ordered_variable *variables;
    int32_t *row_visit;
    int32_t visit;
    size_t capacities[3];
} sweep_order;

/* Orders an indexed sum, one connected part after another. It starts at random, so that a second
   order has its hard places elsewhere. It may pause. */
dc_status order_variables(sweep_order *order, const slack_sum *sum, search_node *node);

#endif
