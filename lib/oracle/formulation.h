/* A family's function as a mixed-integer program, which is all that branch and cut needs of it.

   The columns are the n elements, the size of the set, and then the family's terms, which are
   continuous. A formulation must be a relaxation, rounding included: each set within the elements'
   bounds that has a value extends to a point that meets every row, and gains at least its score. */
#ifndef DC_ORACLE_FORMULATION_H
#define DC_ORACLE_FORMULATION_H

#include "oracle/oracle.h"

typedef struct model_row {
    int32_t start; /* its entries */
    int32_t end;
    double lower;
    double upper;
    double depth; /* of a cut: how far it was from the point that it cut off */
    bool loaded;  /* the linear program has it, or is never to have it again */
} model_row;

/* Rows lower <= a x <= upper. One is written by rows_begin, rows_put and rows_end. */
typedef struct row_list {
    arena *memory;
    int32_t count;
    int32_t entry_count;
    model_row *rows;
    int32_t *columns;
    double *values;
    size_t capacities[3];
} row_list;

typedef struct linear_model {
    arena memory;
    int32_t n;
    double *gains; /* by column; all 0 at first */
    double *lower; /* finite; the terms' are 0 at first */
    double *upper;
    row_list rows;
    double known_score; /* the model may be loose on sets that score far less; or -INFINITY */

    void *state;  /* the family's, in the arena */
    int64_t step; /* counts the calls of `write` */
    bool written;
    int32_t first_term; /* in a sum, the terms before this oracle's */
} linear_model;

typedef struct model_size {
    int32_t terms; /* -1 if this oracle of the family has no formulation after all */
    int32_t rows;  /* about so many are needed at a time */
    int64_t entries;
} model_size;

typedef struct formulation {
    model_size (*measure)(const dc_oracle *oracle);

    /* Reads or writes about one row or column, and sets `written` after the last. After a failure
       the model is thrown away. */
    dc_status (*write)(const dc_oracle *oracle, linear_model *model);

    /* Adds the term's row that a point is likeliest to violate, if it has any. Null if `write`
     * gives all rows. */
    dc_status (*separate)(const linear_model *model, int32_t term, const double *point,
                          row_list *cuts);
} formulation;

extern const formulation sum_formulation;

/* Null if the oracle has none. */
static inline const formulation *oracle_formulation(const dc_oracle *oracle)
{
    const formulation *family = oracle->family->formulation;
    return family != NULL && family->measure(oracle).terms >= 0 ? family : NULL;
}

/* Makes room for a row, and drops one that was left unfinished. */
dc_status rows_begin(row_list *list, int32_t most_entries);

static inline void rows_put(row_list *list, int32_t column, double value)
{
    list->columns[list->entry_count] = column;
    list->values[list->entry_count++] = value;
}

static inline void rows_end(row_list *list, double lower, double upper)
{
    int32_t start = list->count == 0 ? 0 : list->rows[list->count - 1].end;
    list->rows[list->count++] = (model_row){start, list->entry_count, lower, upper, 0, false};
}

static inline int32_t model_size_column(const linear_model *model)
{
    return model->n;
}

static inline int32_t model_term_column(const linear_model *model, int32_t term)
{
    return model->n + 1 + model->first_term + term;
}

#endif
