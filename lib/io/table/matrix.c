/* Reads the names, weights and entries of a matrix whose layout is known. */
#include "io/table/matrix.h"

#include "io/table/columns.h"
#include "oracle/oracle.h"

#include <math.h>

typedef struct reading {
    csv_table table;
    csv_layout layout;
    const matrix_rules *rules;
    int32_t empty_cells; /* the option */
    int32_t weight_column;
} reading;

static dc_status read_header(reading *from, name_list *names)
{
    csv_table *table = &from->table;
    int32_t shift = from->layout.header_lacks_corner;
    csv_seek(table, from->layout.header);
    for (int32_t column = from->layout.row_names - shift; column < table->count; column++) {
        csv_cell cell = table->cells[column];
        if (cell.text == from->rules->weight_heading ||
            (from->rules->weighted && (csv_is(cell, "weight") || csv_is(cell, "weights")))) {
            if (from->weight_column != NO_COLUMN || from->layout.weight_row != NULL) {
                return CSV_FAIL(table, column, "the rows have weights already");
            }
            from->weight_column = column + shift;
            continue;
        }
        if (cell.length == 0) {
            return CSV_FAIL(table, column, "this column has no name");
        }
        TRY(column == table->count - 1 ? csv_refuse_total(table, column) : DC_OK);
        int32_t before = names->count;
        int32_t number = 0;
        TRY(names_add(names, cell, &number));
        if (number < before) {
            return CSV_FAIL(table, column, "an earlier column has the same name");
        }
    }
    return DC_OK;
}

/* Comes before the allocation, which a ragged table could make far larger than its text. */
static dc_status check_widths(reading *from)
{
    csv_table *table = &from->table;
    const csv_layout *layout = &from->layout;
    const char *widest = layout->header;
    const char *odd = NULL;
    int32_t odd_count = 0;
    for (table->next = layout->body; (odd == NULL || widest == NULL) && csv_next(table);) {
        widest = widest == NULL && table->count == layout->width ? table->row : widest;
        if (odd == NULL && (table->count > layout->width || table->written < layout->width)) {
            odd = table->row;
            odd_count = table->count;
        }
    }
    if (odd == NULL) {
        return DC_OK;
    }
    csv_seek(table, odd);
    return CSV_FAIL(table, WHOLE_ROW,
                    "this row has %d cell%s, but line %lld calls for %d; if it is not cut off, "
                    "check the options separator and skip_lines",
                    odd_count, odd_count == 1 ? "" : "s", source_line(table->input, widest),
                    layout->width);
}

static dc_status read_weight(csv_table *table, int32_t column, double *weight)
{
    TRY(csv_number(table, column, weight));
    if (*weight < 0 || isinf(*weight)) {
        return CSV_FAIL(table, column, "expected a finite weight of 0 or more");
    }
    return DC_OK;
}

static dc_status read_weight_row(reading *from, csv_matrix *matrix)
{
    csv_table *table = &from->table;
    csv_seek(table, from->layout.weight_row);
    if (table->count != matrix->rows) {
        return CSV_FAIL(table, WHOLE_ROW, "there are %d weights for %d rows", table->count,
                        matrix->rows);
    }
    for (int32_t row = 0; row < matrix->rows; row++) {
        TRY(read_weight(table, row, &matrix->weights[row]));
    }
    return DC_OK;
}

static dc_status read_empty(const reading *from, int32_t column, double *entry)
{
    double unusable = from->rules->allows(INFINITY) ? INFINITY : -INFINITY;
    *entry = from->empty_cells == EMPTY_IS_UNUSABLE ? unusable : 0;
    if (from->empty_cells == EMPTY_IS_ERROR || !from->rules->allows(*entry)) {
        return CSV_FAIL(
            &from->table, column,
            "the cell is empty; if that means 0, set the option empty_cells to zero%s",
            from->rules->allows(unusable) ? ", and if the pair cannot be used, to unusable" : "");
    }
    return DC_OK;
}

static dc_status read_row_name(csv_table *table, int32_t row, name_list *names)
{
    int32_t number = 0;
    if (table->cells[0].length == 0) {
        return CSV_FAIL(table, 0, "this row has no name");
    }
    TRY(names_add(names, table->cells[0], &number));
    if (number < row) {
        return CSV_FAIL(table, 0,
                        "an earlier row has the same name; if each line is a pair, set the option "
                        "shape to pairs");
    }
    return DC_OK;
}

static dc_status read_entry(reading *from, int32_t column, double *entry)
{
    csv_cell cell = csv_at(&from->table, column);
    if (cell.length == 0) {
        return read_empty(from, column, entry);
    }
    TRY(csv_number(&from->table, column, entry));
    if (!from->rules->allows(*entry)) {
        return CSV_FAIL(&from->table, column, "expected %s", from->rules->wanted);
    }
    return DC_OK;
}

static dc_status read_body(reading *from, csv_matrix *matrix)
{
    double *entry = matrix->entries;
    from->table.next = from->layout.body;
    for (int32_t row = 0; csv_next(&from->table); row++) {
        TRY(from->layout.row_names && row == matrix->rows - 1 ? csv_refuse_total(&from->table, 0)
                                                              : DC_OK);
        if (from->layout.row_names && from->rules->names_rows) {
            TRY(read_row_name(&from->table, row, &matrix->row_names));
        }
        for (int32_t column = from->layout.row_names; column < from->layout.width; column++) {
            TRY(column == from->weight_column
                    ? read_weight(&from->table, column, &matrix->weights[row])
                    : read_entry(from, column, entry++));
        }
    }
    return DC_OK;
}

dc_status csv_read_matrix(source *input, const option_value *options, const matrix_rules *rules,
                          csv_matrix *matrix)
{
    reading from = {.rules = rules,
                    .empty_cells = (int32_t)options[READER_EMPTY_CELLS].number,
                    .weight_column = NO_COLUMN};
    *matrix = (csv_matrix){.column_names = {.memory = &input->memory},
                           .row_names = {.memory = &input->memory}};
    TRY(csv_open(input, options, &from.table));
    TRY(csv_find_layout(&from.table, options, rules, &from.layout));
    TRY(check_widths(&from));
    if (from.layout.header != NULL) {
        TRY(read_header(&from, &matrix->column_names));
    }
    matrix->rows = from.layout.rows;
    matrix->columns = from.layout.width - from.layout.row_names - (from.weight_column != NO_COLUMN);
    if (matrix->columns == 0) {
        return CSV_FAIL(&from.table, WHOLE_ROW, "there is no column of entries");
    }
    matrix->entries =
        ARENA_NEW(&input->memory, double, (size_t)matrix->rows *(size_t)matrix->columns);
    if (from.weight_column != NO_COLUMN || from.layout.weight_row != NULL) {
        matrix->weights = ARENA_NEW(&input->memory, double, matrix->rows);
    }
    TRY(arena_check(&input->memory));
    if (from.layout.weight_row != NULL) {
        TRY(read_weight_row(&from, matrix));
    }
    return read_body(&from, matrix);
}

dc_status csv_label_oracle(const csv_matrix *matrix, dc_oracle *oracle, dc_oracle **out)
{
    dc_status status = names_export(&matrix->column_names, &oracle->memory, &oracle->labels);
    return oracle_finish(oracle, status, out);
}
