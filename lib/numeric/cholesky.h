/* Cholesky factors A = U'U, with U upper triangular. Only upper triangles are read; entries to the
   left of a diagonal are scratch.

   A computed factor of order n is exact for some A + E with |E_ij| <= (n + 2) DBL_EPSILON
   sqrt(A_ii A_jj) (Higham, Accuracy and Stability of Numerical Algorithms, Theorem 10.3). */
#ifndef DC_NUMERIC_CHOLESKY_H
#define DC_NUMERIC_CHOLESKY_H

#include "core/memory.h"
#include "numeric/dense_kernels.h"

#include <stdbool.h>

/* A matrix of zeros. The caller checks the arena. */
dense dense_create(arena *memory, int32_t rows, int32_t columns);

void dense_clear(dense matrix, int32_t rows, int32_t columns);
void dense_set_identity(dense matrix, int32_t size);

/* Writes the squared length of each column. */
void dense_column_squares(const dense_kernels *kernels, dense matrix, int32_t rows, int32_t columns,
                          double *squares);

/* Turns the first `pivots` rows into those of U, and the rest into the Schur complement. Returns
   false at a pivot that is not positive. */
bool cholesky_eliminate(const dense_kernels *kernels, dense matrix, int32_t size, int32_t pivots);

static inline bool cholesky_factor(const dense_kernels *kernels, dense matrix, int32_t size)
{
    return cholesky_eliminate(kernels, matrix, size, size);
}

/* ln det A. */
double cholesky_log_det(dense factor, int32_t size);

/* Replaces the columns B by the solution X of U'X = B. */
void cholesky_solve(const dense_kernels *kernels, dense factor, int32_t size, dense sides,
                    int32_t columns);

/* Writes the inverse of U', which is lower triangular, zeros included. */
void cholesky_invert(const dense_kernels *kernels, dense factor, int32_t size, dense inverse);

/* Makes it the factor of A + v v', by rotations. Overwrites the vector. */
void cholesky_update(const dense_kernels *kernels, dense factor, int32_t size, double *vector);

#endif
