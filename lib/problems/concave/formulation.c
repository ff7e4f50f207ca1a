/* Saturated coverage as a linear program: a row's term t is at most its cap, and
   t <= the sum over the chosen columns of min(entry, cap). */
#include "oracle/formulation.h"

#include "problems/concave/concave.h"

static model_size measure(const dc_oracle *oracle)
{
    const compressed_matrix *matrix = &concave_of(oracle)->columns;
    return (model_size){matrix->index_count, matrix->index_count, matrix->starts[oracle->n]};
}

/* Lays out each row with room for its term and its entries, which the columns then fill in. */
static dc_status lay_out_rows(const concave_oracle *data, linear_model *model)
{
    int32_t row_count = data->columns.index_count;
    int32_t *next = model->state = ARENA_NEW(&model->memory, int32_t, data->empty.length);
    TRY(arena_check(&model->memory));
    for (int32_t element = 0; element < model->n; element++) {
        column_view column = column_of(data, element);
        for (int32_t place = 0; place < column.length; place++) {
            next[row_at(column, place)] += column.entries[place] > 0;
        }
    }
    for (int32_t row = 0; row < row_count; row++) {
        int32_t term = model_term_column(model, row);
        int32_t length = next[row];
        model->gains[term] = data->empty.weights[row];
        model->upper[term] = data->empty.caps[row];
        TRY(rows_begin(&model->rows, length + 1));
        rows_put(&model->rows, term, 1);
        next[row] = model->rows.entry_count;
        model->rows.entry_count += length;
        rows_end(&model->rows, -INFINITY, 0);
    }
    return DC_OK;
}

static dc_status write_step(const dc_oracle *oracle, linear_model *model)
{
    const concave_oracle *data = concave_of(oracle);
    model->written = model->step == model->n;
    if (model->step == 0) {
        return lay_out_rows(data, model);
    }
    int32_t element = (int32_t)model->step - 1;
    int32_t *next = model->state;
    model->gains[element] = concave_linear(data, element);
    column_view column = column_of(data, element);
    for (int32_t place = 0; place < column.length; place++) {
        int32_t row = row_at(column, place);
        if (column.entries[place] > 0) {
            model->rows.columns[next[row]] = element;
            model->rows.values[next[row]++] = -lesser(column.entries[place], data->empty.caps[row]);
        }
    }
    return DC_OK;
}

const formulation saturated_formulation = {measure, write_step, NULL};
