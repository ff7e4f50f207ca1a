/* The linear program of a node: a column from 0 to 1 for each vertex and then for the product on
   each edge, and a row for each constraint and cut. It is solved by primal-dual steps (Pock and
   Chambolle, 2011). Any prices of the rows give a bound, so the steps need not converge. */
#ifndef DC_QUADRATIC_SPARSE_PROGRAM_H
#define DC_QUADRATIC_SPARSE_PROGRAM_H

#include "problems/quadratic/sparse/cuts.h"

typedef struct program_row {
    int32_t start;
    int32_t end;
    double limit;
    double size;      /* of its coefficients and limit together */
    double step_size; /* of its price */
} program_row;

typedef struct row_block {
    int32_t count;
    int32_t entry_count;
    program_row *rows;
    int32_t *columns;
    double *coefficients;
    double *multipliers;
} row_block;

typedef struct program {
    const free_graph *graph;
    int32_t column_count;
    int32_t *column_of; /* by entry of the pairs: that of a free pair, or -1 if its product is 0 */
    int32_t *edge_of;   /* by column after the vertices */
    double *objective;
    double magnitude; /* of the objective */
    double balance;   /* of the prices' steps against the columns' */

    row_block constraints;
    size_t constraint_room;
    row_block cuts; /* row for row those of the pool, whose prices they share */

    double *values;
    double *extrapolated; /* the values, a step further on */
    double *loads;        /* the sum of a column's scaled coefficients, which shortens its steps */
    double *reduced;      /* the objective less the priced rows */
    double weighted_limits;
    double weighted_sizes;
    double running_bound; /* over the columns whose values have moved in this step */
} program;

/* The caller checks the arena. */
void program_allocate(program *lp, arena *memory, const quadratic *problem, const cut_pool *pool);

/* Makes room for the interval's constraints. */
dc_status program_reserve(program *lp, arena *memory, const dc_interval *interval);

/* Sets up the columns: every vertex in turn, and then every edge. An edge gets none if its weight
   is below minus an end's tolerance. */
void program_begin_columns(program *lp, const free_graph *graph);
void program_add_vertex(program *lp, int32_t vertex);
void program_add_edge(program *lp, int32_t edge, const double *highest_gains);

/* Leaves only the rows of the constraints, once all columns have been cleared. */
void program_clear_columns(program *lp, int32_t first, int32_t end);
void program_set_constraints(program *lp, const dc_interval *interval);

/* Adds the row of a cut, and returns true, unless no values can break it. */
bool program_add_cut(program *lp, const search_node *node, const cut *source,
                     const cut_term *terms);

/* One step is: move the values of all columns, take the bound, and move the prices of all rows, in
   any number of calls. The bound, and each vertex's reduced gain, are those of the earlier prices.
 */
void program_move_values(program *lp, int32_t first, int32_t end, double *reduced_gains);
double program_take_bound(program *lp);
void program_move_multipliers(program *lp, const row_block *block, int32_t first, int32_t end);

#endif
