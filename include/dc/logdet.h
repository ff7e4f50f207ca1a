/* Log-determinants: maximum-entropy sampling, diverse subsets and D-optimal design. Both oracles
   maximise. Say how many elements you want with dc_solver_set_size. */
#ifndef DC_LOGDET_H
#define DC_LOGDET_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The value of a set is ln det of its principal submatrix of matrix[row * n + column], which must
   be symmetric and positive semidefinite, both up to rounding. The empty set has the value 0.
   There are at most 50,000 rows.

   A set whose submatrix is singular has no value. That is judged on the matrix scaled to a unit
   diagonal, so neither the units of the data nor a tiny determinant play a part. The test of
   definiteness stops after about a second's work, so it is partial beyond some 1,500 rows. The
   oracle then has a note, as a bound may be false if the matrix is indefinite. */
DC_API dc_status dc_logdet_create(int32_t n, const double *matrix, dc_oracle **out);

/* The value of a set is ln det(ridge I + the sum of x x' over its rows x), where the rows are
   features[element * dimension + feature] and the ridge is positive. Greedy needs no n x n
   matrix. */
DC_API dc_status dc_design_create(int32_t n, int32_t dimension, const double *features,
                                  double ridge, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
