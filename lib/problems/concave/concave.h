/* Sums over rows of a concave function of a linear form: influence, features and saturated
   coverage. Influence is one of them because 1 - prod(1 - p) = 1 - exp(-sum(-log(1 - p))). */
#ifndef DC_PROBLEMS_CONCAVE_CONCAVE_H
#define DC_PROBLEMS_CONCAVE_CONCAVE_H

#include "core/matrix.h"
#include "core/tuning.h"
#include "dual/linear_bound.h"
#include "engine/method.h"
#include "engine/part.h"
#include "problems/concave/kernels.h"

typedef struct concave_oracle {
    dc_oracle base;
    row_levels empty;          /* the rows at the empty set */
    compressed_matrix columns; /* if dense, without indices and each padded to empty.length */
    int32_t longest_column;
    double *largest; /* by row: its largest entry */
    double *linear;  /* by column, in a folded sum; or null. base.cancelled is their total size. */
} concave_oracle;

typedef struct concave_cursor {
    set_cursor base;
    const concave_kernels *kernels;
    row_levels rows;
    int32_t depth;
    int32_t *added;       /* the columns that the rows have taken in, in order */
    int32_t *depth_of;    /* by column: its place among those, if it has one */
    int32_t agreed;       /* so many of them are known to be the first items */
    accurate_sum *scores; /* by depth */
    double *trail;        /* by entry of an added column: its row's level before that came */
    double *later;        /* by row; zero unless the losses are half done */
    double *losses;       /* by member: the gain of removing it */
    int32_t weighed;      /* the latest members, whose losses are known */
} concave_cursor;

static inline const concave_oracle *concave_of(const dc_oracle *oracle)
{
    return (const concave_oracle *)oracle;
}

static inline double concave_linear(const concave_oracle *data, int32_t column)
{
    return data->linear != NULL ? data->linear[column] : 0;
}

extern const cursor_ops concave_cursor_ops;
extern const linear_bound_ops concave_linear_bound;
extern const registry concave_registry;
extern const struct formulation saturated_formulation;

double concave_linear_total(const concave_oracle *data, const int32_t *items, int32_t count);
dc_status concave_score_slice(const dc_oracle *oracle, score_job *job);

/* A column's gain at the rows' levels. Unless `by_entry` is null, writes each row's part too. */
double concave_column_gain(const concave_cursor *cursor, int32_t column, double *by_entry);

typedef struct column_view {
    int64_t start;
    int32_t length;
    const int32_t *rows; /* null if dense */
    const double *entries;
} column_view;

static inline column_view column_of(const concave_oracle *data, int32_t column)
{
    const compressed_matrix *matrix = &data->columns;
    int64_t start = matrix->starts[column];
    return (column_view){start, matrix_line_length(matrix, column),
                         matrix->indices == NULL ? NULL : matrix->indices + start,
                         matrix->values + start};
}

static inline int32_t row_at(column_view column, int32_t place)
{
    return column.rows == NULL ? place : column.rows[place];
}

/* The tangent bound. It also fixes elements, offers solutions and suggests where to branch. */
dc_status tangent_bound(search_node *node);

#endif
