/* What the two log-determinant oracles share. Both are written as

       score(S) = offset + the weights of S + ln det R[S],

   where R is a correlation matrix. Its unit diagonal keeps the scale of the data out of every
   factorisation. */
#ifndef DC_PROBLEMS_LOGDET_LOGDET_H
#define DC_PROBLEMS_LOGDET_LOGDET_H

#include "core/tuning.h"
#include "numeric/cholesky.h"
#include "oracle/cursor.h"
#include "oracle/fold.h"

/* A set is singular if the others leave no more than this share of some member's variance. The
   test ignores the order of the members, and what fails it has no superset that passes. */
#define SINGULAR_VARIANCE 1e-12

enum {
    /* A product with one row runs down so many rows of a factor at once. More would each cost a
       cache miss when the rows are long. */
    BAND_ROWS = 8
};

typedef struct logdet {
    dc_oracle base;
    const dense_kernels *kernels;
    double offset;
    double *weights; /* -INFINITY for an element without variance */
    double *linear;  /* the part of the weights that a folded sum has added; or null */
    int32_t rank;    /* larger sets have no value */
    double noise;    /* variances up to this did not count toward the rank */

    /* R is stored, or else R_ij = scales[i] scales[j] (features_i . features_j) for i != j. */
    dense correlations;
    dense features; /* over the root of the ridge */
    double *scales;
    int32_t dimension;
} logdet;

static inline const logdet *logdet_of(const dc_oracle *oracle)
{
    return (const logdet *)oracle;
}

static inline double logdet_correlation(const logdet *data, int32_t row, int32_t column)
{
    if (data->scales == NULL) {
        return dense_row(data->correlations, row)[column];
    }
    if (row == column) {
        return 1;
    }
    return data->scales[row] * data->scales[column] *
           data->kernels->dot(dense_row(data->features, row), dense_row(data->features, column),
                              (int32_t)data->features.stride);
}

static inline double logdet_linear(const logdet *data, int32_t element)
{
    return data->linear != NULL ? data->linear[element] : 0;
}

static inline int32_t band_rows(int32_t first, int32_t rows)
{
    return rows - first < BAND_ROWS ? rows - first : BAND_ROWS;
}

/* What cholesky_update costs. Its roots and divisions count too. */
static inline int64_t rotation_work(int32_t size)
{
    return ((int64_t)size + 1) * (size + 32);
}

/* One log-determinant with a linear term. */
dc_status logdet_fold(sum_folding *sum, dc_oracle **out);

double logdet_linear_total(const logdet *data, const int32_t *items, int32_t count);
dc_status covariance_score_slice(const dc_oracle *oracle, score_job *job);
dc_status design_score_slice(const dc_oracle *oracle, score_job *job);

/* Keeps every element's variance given the set. */
extern const cursor_ops variance_cursor_ops;

/* For designs only: keeps a factor of the information matrix. */
extern const cursor_ops information_cursor_ops;

extern const struct linear_bound_ops logdet_linear_bound;
extern const struct registry logdet_registry;

#endif
