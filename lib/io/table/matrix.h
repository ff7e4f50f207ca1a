/* A table of numbers, with or without names for its rows and columns and weights for its rows. */
#ifndef DC_IO_TABLE_MATRIX_H
#define DC_IO_TABLE_MATRIX_H

#include "io/table/csv.h"
#include "io/table/names.h"

#include <dc/oracle.h>

/* What a problem asks of the matrix. */
typedef struct matrix_rules {
    bool (*allows)(double entry);
    const char *wanted;    /* the allowed entries, as in "expected ..." */
    bool weighted;         /* a column called "weight" weighs the rows */
    bool may_lead_weights; /* so may a first line, unannounced; the entries are 0 or 1 */
} matrix_rules;

/* Where the parts of a matrix are. A row that is absent is null. */
typedef struct csv_layout {
    const char *weight_row;
    const char *header;
    const char *body;
    int32_t rows;  /* of the body */
    int32_t width; /* with the column of names */
    bool row_names;
    bool header_lacks_corner; /* it has no cell above the names, as R writes it */
} csv_layout;

/* Follows the options, and else the content. Fails if that can be read in two ways. */
dc_status csv_find_layout(csv_table *table, const option_value *options, const matrix_rules *rules,
                          csv_layout *layout);

/* Comes before the allocation, which a ragged table could make far larger than its text. */
dc_status csv_check_widths(csv_table *table, const csv_layout *layout);

/* Reads the layout's line of weights, one for each of `count` rows. */
dc_status csv_read_weight_row(csv_table *table, const csv_layout *layout, int32_t count,
                              double *weights);

/* All of it lives in the source's arena. */
typedef struct csv_matrix {
    int32_t rows;
    int32_t columns;
    double *entries;        /* [row * columns + column] */
    double *weights;        /* one a row, or null */
    name_list column_names; /* empty without a header */
} csv_matrix;

dc_status csv_read_matrix(source *input, const option_value *options, const matrix_rules *rules,
                          csv_matrix *matrix);

/* Ends a reader: gives the new oracle the columns' names, or frees it if that fails. */
dc_status csv_label_oracle(const csv_matrix *matrix, dc_oracle *oracle, dc_oracle **out);

#endif
