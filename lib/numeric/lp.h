/* Linear programs: maximise over boxed columns, subject to ranged rows.

   The simplex code is trusted with nothing. It proposes multipliers for the rows, and the bound is
   computed here from those and the caller's own data, rounding included (Neumaier and Shcherbina,
   2004). As every column is boxed, any multipliers give a bound, also those of an unfinished solve.
   The same calls always give the same results. */
#ifndef DC_NUMERIC_LP_H
#define DC_NUMERIC_LP_H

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

    struct lp_sum *sums; /* scratch, by column */
    size_t row_capacity;
    size_t entry_capacities[2];
    struct lp_simplex *simplex;
} lp;

static inline int32_t lp_entry_count(const lp *program)
{
    return program->row_count == 0 ? 0 : program->rows[program->row_count - 1].end;
}

/* Fails if the library was built without a simplex code, saying that `user` needs one. */
dc_status lp_require(const char *user);

/* Makes an empty program with room for so many columns. */
dc_status lp_create(memory_meter *meter, int32_t most_columns, lp **out);
void lp_destroy(lp *program);

/* Removes all rows and columns. */
void lp_clear(lp *program);

/* Bounds are finite, and lower <= upper. Only changing them keeps the basis. */
void lp_add_column(lp *program, double gain, double lower, double upper);
void lp_set_bounds(lp *program, int32_t column, double lower, double upper);

/* The columns are distinct and the values finite; either side may be infinite. */
dc_status lp_add_row(lp *program, const int32_t *columns, const double *values, int32_t count,
                     double lower, double upper);

/* Removes the doomed rows. The others keep their order. */
void lp_delete_rows(lp *program);

/* Runs the dual simplex method from the last basis, and sets the results. */
dc_status lp_solve(lp *program, double cutoff, int32_t iterations);

/* So many iterations take a few milliseconds, or about as long as starting a solve does. */
int32_t lp_iterations_between_polls(const lp *program);

/* A bound on the points at which a column has this value. Ask before changing its bounds. */
double lp_bound_at(const lp *program, int32_t column, double value);

#endif
