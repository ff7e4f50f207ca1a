/* The linear program of a node: maximise c x subject to A x <= b, with a column from 0 to 1 for
   each vertex and then for the product on each edge, and a row for each constraint, product row and
   cut. Any multipliers m >= 0 give the Lagrangean bound

       m b + the sum of max(0, r) over the columns, where r = c - m A are the reduced gains.

   So the primal-dual steps that move x and m (Pock and Chambolle, 2011) need not converge. */
#ifndef DC_QUADRATIC_SPARSE_PROGRAM_H
#define DC_QUADRATIC_SPARSE_PROGRAM_H

#include "problems/quadratic/sparse/cuts.h"

typedef struct program_row {
    int32_t start;
    int32_t end;
    double limit;
    double size;      /* of its coefficients and limit together */
    double step_size; /* of its multiplier */
} program_row;

typedef struct row_block {
    int32_t count;
    int32_t entry_count;
    program_row *rows;
    int32_t *columns;
    double *coefficients;
    double *multipliers;
} row_block;

static inline void write_entry(row_block *block, program_row *row, int32_t column,
                               double coefficient)
{
    block->columns[row->end] = column;
    block->coefficients[row->end++] = coefficient;
}

/* See products.h. A key names an element, a side of a constraint, and one of their two rows. */
typedef struct product_rows {
    row_block block;
    bool listed;   /* for the present columns */
    int32_t count; /* of the rows listed */
    int32_t entry_room;
    int32_t key_count;
    int32_t *keys;        /* by row */
    double *saved;        /* by key: the latest multiplier */
    double *coefficients; /* by vertex: scratch */
} product_rows;

typedef struct cut_program {
    const free_graph *graph;
    int32_t column_count;
    int32_t *column_of; /* by entry of the pairs: that of a free pair, or -1 if its product is 0 */
    int32_t *variable_of;  /* by column: its element, or n plus its entry of the pairs */
    double *highest_gains; /* by vertex; see local_optimality.c */
    double *objective;
    double magnitude; /* of the objective */
    double balance;   /* of the multipliers' steps against the columns' */

    row_block constraints;
    size_t constraint_room;
    product_rows products;
    row_block cuts; /* row for row those of the pool, whose multipliers they share */

    double *values;
    double *extrapolated; /* the values, a step further on */
    double *loads;        /* the sum of a column's scaled coefficients, which shortens its steps */
    double *reduced;      /* r, as far as the rows have been added in */
    double weighted_limits; /* m b */
    double weighted_sizes;  /* the same for the rows' sizes, for the rounding error */

    /* What program_move_values found for the multipliers before it. */
    double bound;
    double *vertex_gains; /* r by vertex; the caller may exchange the array */
} cut_program;

/* The caller checks the arena. */
void program_allocate(cut_program *lp, arena *memory, const quadratic *problem,
                      const cut_pool *pool);

/* Makes room for the interval's constraints. */
dc_status program_reserve(cut_program *lp, arena *memory, const dc_interval *interval);

/* The rest may pause. The columns are those of lp->graph, and start from `point`, by variable. */
dc_status program_write_columns(cut_program *lp, search_node *node, const float *point);

/* Starts a round of the pool, and drops the cuts that are idle or say nothing at this node. */
dc_status program_write_rows(cut_program *lp, search_node *node, cut_pool *pool);

/* One step moves the values, and then the multipliers of each block. */
dc_status program_move_values(cut_program *lp, search_node *node);
dc_status program_move_multipliers(cut_program *lp, search_node *node, const row_block *block);

#endif
