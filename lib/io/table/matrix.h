/* A table of numbers, with or without names for its rows and columns and weights for its rows. */
#ifndef DC_IO_TABLE_MATRIX_H
#define DC_IO_TABLE_MATRIX_H

#include "io/table/csv.h"
#include "io/table/names.h"

#include <dc/oracle.h>

/* What a problem asks of the matrix. */
typedef struct matrix_rules {
    bool (*allows)(double entry);
    const char *wanted;         /* the allowed entries, as in "expected ..." */
    bool weighted;              /* a column called "weight" weighs the rows */
    bool may_lead_weights;      /* so may a first line, unannounced; the entries are 0 or 1 */
    bool names_rows;            /* the rows' names are kept, and must differ */
    const char *weight_heading; /* the text of a further cell that heads weights, or null */
} matrix_rules;

/* All of it lives in the source's arena. */
typedef struct csv_matrix {
    int32_t rows;
    int32_t columns;
    double *entries;        /* [row * columns + column] */
    double *weights;        /* one a row, or null */
    name_list column_names; /* empty without a header */
    name_list row_names;    /* empty unless the rules ask for them */
} csv_matrix;

dc_status csv_read_matrix(source *input, const option_value *options, const matrix_rules *rules,
                          csv_matrix *matrix);

/* Ends a reader: gives the new oracle the columns' names, or frees it if that fails. */
dc_status csv_label_oracle(const csv_matrix *matrix, dc_oracle *oracle, dc_oracle **out);

#endif
