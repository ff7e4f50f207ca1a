/* The inner loops of dense linear algebra. Matrices are stored by rows, and a row's room is padded
   to a multiple of DENSE_PADDING with finite numbers. */
#ifndef DC_NUMERIC_DENSE_KERNELS_H
#define DC_NUMERIC_DENSE_KERNELS_H

#include "numeric/cpu.h"

#include <stddef.h>
#include <stdint.h>

enum {
    DENSE_PADDING = 8,
    DENSE_PANEL = 4 /* subtract_product is fastest on this many rows */
};

typedef struct dense {
    double *values;
    size_t stride; /* from one row to the next */
} dense;

/* A matrix that is read an entry at a time, and so may as well be a transpose. */
typedef struct coefficients {
    const double *values;
    size_t row_step;
    size_t column_step;
} coefficients;

typedef struct dense_kernels {
    /* target -= left * right, for rows x depth times depth x width. The width is padded. */
    void (*subtract_product)(dense target, coefficients left, dense right, int32_t rows,
                             int32_t depth, int32_t width);

    /* The length is padded. */
    double (*dot)(const double *left, const double *right, int32_t length);

    /* These take any length. */
    void (*scale)(double *values, double factor, int32_t length);
    void (*add_scaled)(double *target, const double *source, double factor, int32_t length);
    void (*add_squares)(double *target, const double *source, double factor, int32_t length);

    /* Turns each pair (cosine * r, sine * r) into (r, 0). */
    void (*rotate)(double *first, double *second, double cosine, double sine, int32_t length);
} dense_kernels;

DECLARE_KERNELS(dense_kernels, dense_kernel_table);

static inline const dense_kernels *dense_kernels_for(vector_unit wanted)
{
    vector_unit unit = vector_unit_available(wanted);
    return CHOOSE_KERNELS(dense_kernel_table, unit);
}

static inline int32_t dense_padded(int32_t count)
{
    return (count + DENSE_PADDING - 1) / DENSE_PADDING * DENSE_PADDING;
}

static inline double *dense_row(dense matrix, int32_t row)
{
    return matrix.values + (size_t)row * matrix.stride;
}

/* The part of a matrix from an entry onward. */
static inline dense dense_from(dense matrix, int32_t row, int32_t column)
{
    return (dense){dense_row(matrix, row) + column, matrix.stride};
}

/* The columns from `first` onward, as rows. */
static inline coefficients dense_columns(dense matrix, int32_t first)
{
    return (coefficients){matrix.values + first, 1, matrix.stride};
}

/* The rows in the panel that starts at `first`. */
static inline int32_t dense_panel_rows(int32_t first, int32_t size)
{
    return size - first < DENSE_PANEL ? size - first : DENSE_PANEL;
}

#endif
