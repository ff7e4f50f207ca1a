/* The inner loop of copying a host's matrix. */
#ifndef DC_COSTS_DENSE_KERNELS_H
#define DC_COSTS_DENSE_KERNELS_H

#include "costs/stores.h"
#include "numeric/cpu.h"

#include <stdbool.h>

/* Some clients' costs at every site: cost = sign * weight * value. */
typedef struct matrix_band {
    const location_matrix *matrix;
    double sign;
    int32_t first; /* both multiples of SUM_LANES */
    int32_t count;
    double *columns; /* a column a site, aligned */
    size_t column_length;
    bool streaming; /* they would not fit the cache, so they are written past it */
} matrix_band;

typedef struct matrix_kernels {
    /* Returns false if a value gives no cost. Sets `any_negative` for a finite value below 0. */
    bool (*copy)(const matrix_band *band, bool *any_negative);
} matrix_kernels;

DECLARE_KERNELS(matrix_kernels, matrix_kernels);

#endif
