/* What lp.c asks of a simplex code. Nothing that comes back is trusted. */
#ifndef DC_NUMERIC_LP_SIMPLEX_H
#define DC_NUMERIC_LP_SIMPLEX_H

#include "numeric/lp.h"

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
