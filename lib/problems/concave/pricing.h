/* One linear function that lies above the oracle on all the supersets of a set S.

   Beyond S, a row gains h(t) from a further amount t, and h is concave with h(0) = 0. Take its
   tangent c + slope * t at some point, and let b(t) be slope * t up to that point and h(t) - c from
   there on. Then h <= c + b, and b is concave with b(0) = 0, hence subadditive. So columns with
   amounts a_j gain at most c + sum b(a_j). At the point 0 this is the sum of their gains, and for
   coverage it is the Lagrangean bound; it is convex in the intercepts c. */
#ifndef DC_PROBLEMS_CONCAVE_PRICING_H
#define DC_PROBLEMS_CONCAVE_PRICING_H

#include "engine/part.h"
#include "problems/concave/concave.h"

/* Bounds the roundings behind one term of a price. */
enum {
    TERM_ROUNDINGS = 16
};

typedef struct pricing {
    arena memory;
    const concave_oracle *data;
    concave_cursor *at_set; /* stands on S */
    const double *amounts;  /* by entry: its term of the row's linear form */
    double *converted;  /* the same array if it is not the oracle's; filled as columns come up */
    bool *is_converted; /* by column */
    double *gains;      /* by entry, at S */
    tangent_lines lines;
    descent_arrays descent;
} pricing;

extern const workspace_type pricing_type;

/* Sets the strides and limits for S, and the trial shares to `shares`, or to the least if null. */
void pricing_start(pricing *own, const float *shares);

/* Returns a column's gain at S, and readies the column for the two calls below. */
double pricing_prepare(pricing *own, int32_t column);

/* The sum of b over a column. */
double pricing_price(const pricing *own, int32_t column);

/* Counts a column into the usage. */
void pricing_use(pricing *own, int32_t column);

#endif
