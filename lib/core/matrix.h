/* A host's matrix, dense or sparse, with a row for each client and a column for each candidate. */
#ifndef DC_CORE_MATRIX_H
#define DC_CORE_MATRIX_H

#include "core/memory.h"

#include <dc/matrix.h>

#include <stdbool.h>

/* The six arguments of <dc/matrix.h>. */
typedef struct matrix_input {
    int32_t row_count;
    int32_t column_count;
    int64_t entry_count;
    const int32_t *rows;
    const int32_t *columns;
    const double *values;
} matrix_input;

/* What the values mean to a family. */
typedef struct matrix_rule {
    const char *noun;   /* for messages, such as "probability" */
    const char *demand; /* completes "it must be", such as "from 0 to 1" */
    double least;       /* the range of values, ends included; DBL_MAX shuts out infinity */
    double most;
    double absent; /* entries of this value are not stored; NAN stores all */
} matrix_rule;

/* Lines (columns, or rows) one after another. Within a line the indices rise. */
typedef struct compressed_matrix {
    int32_t line_count;
    int32_t index_count; /* indices are below this */
    int64_t *starts;     /* line_count + 1 of them; the last is the number of entries */
    int32_t *indices;
    double *values;
} compressed_matrix;

static inline bool matrix_names_order(const matrix_input *input)
{
    return input->entry_count == DC_ROW_MAJOR || input->entry_count == DC_COLUMN_MAJOR;
}

static inline int64_t matrix_value_count(const matrix_input *input)
{
    return matrix_names_order(input) ? (int64_t)input->row_count * input->column_count
                                     : input->entry_count;
}

/* An empty list of triplets may have null arrays too, and counts as sparse. */
static inline bool matrix_is_dense(const matrix_input *input)
{
    return input->rows == NULL && input->columns == NULL &&
           matrix_value_count(input) == (int64_t)input->row_count * input->column_count;
}

/* In a dense matrix, an entry is at row * strides.row + column * strides.column. */
typedef struct matrix_strides {
    size_t row;
    size_t column;
} matrix_strides;

static inline matrix_strides matrix_dense_strides(const matrix_input *input)
{
    return input->entry_count == DC_COLUMN_MAJOR ? (matrix_strides){1, (size_t)input->row_count}
                                                 : (matrix_strides){(size_t)input->column_count, 1};
}

/* Checks the counts and the pointers, and reads no entry. */
dc_status matrix_check_shape(const matrix_input *input);

/* The sum of the checked entries' digests, as entries of this table; see core/digest.h. */
uint64_t matrix_digest(const matrix_input *input, int32_t table);

/* Checks everything, and stores the columns in `memory`. Takes time linear in the input, and
   memory linear in the counts of rows, columns and triplets (or stored entries, if dense). */
dc_status matrix_compress(const matrix_input *input, const matrix_rule *rule, arena *memory,
                          compressed_matrix *columns);

/* Makes rows from columns, or columns from rows. */
dc_status matrix_transpose(const compressed_matrix *source, arena *memory, compressed_matrix *out);

/* Frees a matrix before its arena. */
void matrix_release(arena *memory, compressed_matrix *matrix);

static inline int32_t matrix_line_length(const compressed_matrix *matrix, int32_t line)
{
    return (int32_t)(matrix->starts[line + 1] - matrix->starts[line]);
}

#endif
