/* An interval seen as a partial assignment. The facilities and locations that are still open make a
   smaller square, whose cell row * size + column is a placement. */
#ifndef DC_PROBLEMS_ASSIGNMENT_BOARD_H
#define DC_PROBLEMS_ASSIGNMENT_BOARD_H

#include "problems/assignment/qap.h"

typedef struct board {
    int32_t n;
    int32_t size;
    int32_t open[2][MOST_FACILITIES];     /* by side, rising */
    int32_t location_of[MOST_FACILITIES]; /* -1 for an open facility */
} board;

/* Fixes what being a permutation implies, and reads the rest. Returns false if that closed the
   node; otherwise the size is at least 2. */
bool board_read(board *view, search_node *node);

/* Takes an open cell, on the board alone. */
void board_place(board *view, int32_t row, int32_t column);

static inline int32_t board_element(const board *view, int32_t row, int32_t column)
{
    return view->open[FACILITIES][row] * view->n + view->open[LOCATIONS][column];
}

/* A line is a row or a column, by its side. */
static inline int32_t board_line_element(const board *view, int32_t side, int32_t line,
                                         int32_t place)
{
    return side == FACILITIES ? board_element(view, line, place) : board_element(view, place, line);
}

/* The cost of the placed facilities among themselves. */
double board_placed_cost(const board *view, const qap *problem);

/* What a cell costs alone and with the placed facilities; INFINITY if it is ruled out. */
double board_linear_cost(const board *view, const search_node *node, int32_t row, int32_t column);

/* Offers the permutation that gives each open row this column. */
dc_status board_offer(const board *view, search_node *node, const int32_t *column_of);

/* Ends a bounder. No permutation costs less than `bound`, and none with a cell less than that
   cell's figure. Rules out the hopeless cells, and suggests where to branch. */
void board_conclude(const board *view, search_node *node, double bound, const double *cell_bounds);

#endif
