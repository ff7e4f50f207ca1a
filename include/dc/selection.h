/* Built-in functions for choosing a representative subset. All are maximised.

   They read a matrix (see <dc/matrix.h>) with a row for each client and a column for each
   candidate; the elements are the columns. Weights are by row, finite and 0 or more; null weights
   are 1. */
#ifndef DC_SELECTION_H
#define DC_SELECTION_H

#include <dc/matrix.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Facility location: the sum over rows of the weight times the best similarity to a chosen column.
   If no similarity is negative, an absent pair and the empty set are worth 0. If one is, each row
   must take one of its chosen columns, however bad, and cannot take an absent pair. -INFINITY
   stands for an absent pair in either case. */
DC_API dc_status dc_facility_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                    const int32_t *rows, const int32_t *columns,
                                    const double *values, const double *weights, dc_oracle **out);

/* Weighted coverage: the total weight of the rows that have a nonzero entry in a chosen column. */
DC_API dc_status dc_coverage_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                    const int32_t *rows, const int32_t *columns,
                                    const double *values, const double *weights, dc_oracle **out);

/* Influence, or probabilistic coverage: the sum over rows of the weight times 1 - prod(1 - p), over
   the chosen columns' probabilities p. Here and below, an absent pair is 0. */
DC_API dc_status dc_influence_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                     const int32_t *rows, const int32_t *columns,
                                     const double *values, const double *weights, dc_oracle **out);

/* Feature-based selection: the sum over rows of the weight times a concave function of the chosen
   columns' sum. The shape is "sqrt" or "log1p". Values are 0 or more. */
DC_API dc_status dc_feature_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                   const int32_t *rows, const int32_t *columns,
                                   const double *values, const double *weights, const char *shape,
                                   dc_oracle **out);

/* Saturated coverage: the sum over rows of the weight times the lesser of the chosen columns' sum
   and the row's cap. Values and caps are 0 or more, and a cap may be INFINITY. */
DC_API dc_status dc_saturated_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                     const int32_t *rows, const int32_t *columns,
                                     const double *values, const double *weights,
                                     const double *caps, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
