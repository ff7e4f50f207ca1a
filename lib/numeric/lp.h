/* Linear programs: maximise over boxed columns, subject to ranged rows.

   The simplex code is trusted with nothing. It proposes multipliers for the rows, and the bound is
   computed here from those and the caller's own data, rounding included (Neumaier and Shcherbina,
   2004). As every column is boxed, any multipliers give a bound, also those of an unfinished solve.
   The same calls always give the same results. */
#ifndef DC_NUMERIC_LP_H
#define DC_NUMERIC_LP_H

#include "numeric/simplex.h"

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
