/* A linear program's data, and what lp.c asks of a simplex code. Nothing that comes back is
 * trusted. */
#ifndef DC_NUMERIC_SIMPLEX_H
#define DC_NUMERIC_SIMPLEX_H

#include "core/memory.h"

#include <stdbool.h>
#include <stdint.h>

typedef enum lp_outcome {
    LP_OPTIMAL,    /* the values solve the program, to the simplex code's tolerances */
    LP_CUT_OFF,    /* the bound is at most the cutoff; -INFINITY proves that nothing is feasible */
    LP_UNFINISHED, /* the iterations ran out; solve again to go on */
    LP_STUCK       /* numerical trouble: the bound holds, but the values mean little */
} lp_outcome;

typedef struct lp_column {
    double gain;
    double lower;
    double upper;
    double value;   /* of the last solve, within the bounds */
    double reduced; /* the gain less the rows' prices */
    bool basic;

    double least; /* the widest that the bounds have been */
    double most;
    double origin; /* the simplex code sees (value - origin) / scale */
    double scale;
} lp_column;

typedef struct lp_row {
    int32_t start; /* its entries */
    int32_t end;
    double lower;
    double upper;
    double price; /* the multiplier of the last solve */
    double scale; /* the simplex code sees the row divided by this */
    int32_t tag;  /* the caller's */
    int32_t idle; /* how many of the latest solves did not need it */
    bool slack;   /* the last solve did not need it */
    bool doomed;  /* set it, then call lp_delete_rows */
} lp_row;

/* Callers read the columns, the rows and the results, and change them through the functions. */
typedef struct lp {
    arena memory;
    int32_t column_count;
    int32_t row_count;
    lp_column *columns;
    lp_row *rows;
    int32_t *entry_columns;
    double *entry_values;

    lp_outcome outcome;
    double bound;
    int32_t iterations; /* of the last solve */

    struct lp_sum *sums; /* scratch, by column */
    size_t row_capacity;
    size_t entry_capacities[2];
    struct lp_simplex *simplex;
} lp;

static inline int32_t lp_entry_count(const lp *program)
{
    return program->row_count == 0 ? 0 : program->rows[program->row_count - 1].end;
}

static inline bool lp_is_available(void)
{
#ifdef DC_WITH_CLP
    return true;
#else
    return false;
#endif
}

/* Remembers the basis of the last solve, until a row is deleted or a column added. */
dc_status lp_save_basis(lp *program);

/* The next solve starts from that basis, with the slacks of any later rows. */
void lp_restore_basis(lp *program);

/* Fails if the library was built without a simplex code, saying that `user` needs one. */
dc_status lp_require(const char *user);

/* Drops the simplex code's copy of the program; the next run makes a new one. */
void simplex_forget(lp *program);

/* The same, before the program is destroyed. */
void simplex_close(lp *program);

/* Follows the deletion of the doomed rows, which are still there. */
void simplex_delete_rows(lp *program);

/* Sets the values, the prices and the outcome, of which LP_CUT_OFF is only a claim. */
dc_status simplex_run(lp *program, double cutoff, int32_t iterations);

/* After a run, writes a direction that may prove infeasibility, up to its sign, by row. The array
   lasts until the next call; null if there is none. */
const double *simplex_ray(lp *program);

#endif
