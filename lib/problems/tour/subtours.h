/* What the subtour bound leaves for the brancher: its program, and the latest solution. */
#ifndef DC_PROBLEMS_TOUR_SUBTOURS_H
#define DC_PROBLEMS_TOUR_SUBTOURS_H

#include "numeric/lp.h"
#include "problems/tour/tour.h"

#define NEGLIGIBLE_SHARE 1e-6

typedef struct subtour_program {
    lp *program;
    int32_t *element_of; /* by column, rising */

    /* The elements with a share in the solution. */
    int32_t support_count;
    int32_t *support;
    int32_t *support_columns;
    double *shares;
} subtour_program;

/* Gives null unless the bound has solved the program of this node. */
dc_status subtour_program_of(search_node *node, subtour_program **out);

#endif
