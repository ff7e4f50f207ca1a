/* An interval seen as a partial assignment. The facilities and locations that are still open make a
   smaller square, whose cell row * size + column is a placement. */
#ifndef DC_ASSIGNMENT_PARTIAL_H
#define DC_ASSIGNMENT_PARTIAL_H

#include "numeric/assignment.h"
#include "problems/assignment/qap.h"

typedef struct partial_assignment {
    int32_t n;
    int32_t size;
    int32_t open[2][MOST_FACILITIES];     /* by side, rising */
    int32_t location_of[MOST_FACILITIES]; /* -1 for an open facility */
} partial_assignment;

/* Fixes what being a permutation implies, and reads the rest. Returns false if that closed the
   node; otherwise the size is at least 2. */
bool partial_read(partial_assignment *partial, search_node *node);

/* Takes an open cell, here and not in the interval. */
void partial_place(partial_assignment *partial, int32_t row, int32_t column);

static inline int32_t partial_element(const partial_assignment *partial, int32_t row,
                                      int32_t column)
{
    return partial->open[FACILITIES][row] * partial->n + partial->open[LOCATIONS][column];
}

/* A line is a row or a column, by its side. */
static inline int32_t partial_line_element(const partial_assignment *partial, int32_t side,
                                           int32_t line, int32_t place)
{
    return side == FACILITIES ? partial_element(partial, line, place)
                              : partial_element(partial, place, line);
}

/* The cost of the placed facilities among themselves. */
double partial_placed_cost(const partial_assignment *partial, const qap *problem);

/* What a cell costs alone and with the placed facilities; INFINITY if it is ruled out. */
double partial_linear_cost(const partial_assignment *partial, const search_node *node, int32_t row,
                           int32_t column);

/* Offers the permutation that gives each open row this column. It may pause. */
dc_status partial_offer(const partial_assignment *partial, search_node *node,
                        const int32_t *column_of);

/* Ends a bounder, and bounds the node. No permutation costs less than `bound`, and none with a cell
   less than that cell's figure. Fixes out the cells whose figures reach the cutoff, and suggests
   where to branch. */
void partial_fix_and_branch(const partial_assignment *partial, search_node *node, double bound,
                            const double *cell_bounds);

/* The same from a cheapest assignment at `costs`, which are by cell and are overwritten. No
   permutation costs less than the placed cost plus its cells' costs, less `error`. */
void partial_bound_by_assignment(const partial_assignment *partial, search_node *node,
                                 const assignment *matching, double *costs, double error);

#endif
