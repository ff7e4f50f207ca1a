/* Rows that multiply a constraint a x <= b by a vertex's x, or by 1 - x (Adams and Sherali, 1986).
   With y for the products on that vertex's edges, they are

       a y <= b x     and     a (x' - y) <= b (1 - x).

   They tie the products to the constraints, which McCormick's inequalities do not. A pair of
   vertices without an edge has no column, so its product is taken at its more lenient end. */
#ifndef DC_QUADRATIC_SPARSE_PRODUCTS_H
#define DC_QUADRATIC_SPARSE_PRODUCTS_H

#include "problems/quadratic/sparse/program.h"

/* Makes room, once the program has it for the constraints. */
dc_status products_reserve(cut_program *lp, arena *memory, const search_node *node);

/* Lists the rows for the node's columns and constraints, with the multipliers that they last had.
   It leaves them to be appended. It may pause. */
dc_status products_list(cut_program *lp, search_node *node);

#endif
