/* Finds a matrix's layout, and then reads its names, weights and entries. Taking one for another
   would give a wrong answer in silence, so numbers that look like names are refused until an option
   decides. */
#include "io/table/matrix.h"

#include "core/text.h"
#include "io/table/headed.h"
#include "planning/labels.h"

#include <math.h>

/* ---- The layout ---- */

enum {
    SHORTEST_SERIES = 3 /* fewer numbers than this count up by chance too often */
};

/* What a row or a column of cells is like. */
typedef struct series {
    int32_t count;
    int32_t names;
    int32_t numbers;
    int32_t whole;  /* numbers with no fraction */
    int32_t binary; /* 0 or 1 */
    int32_t rises;  /* whole numbers above the one before */
    double first;
    double last;
} series;

static void series_add(series *seen, csv_cell cell)
{
    cell_kind kind = csv_kind(cell);
    seen->names += kind == CELL_NAME;
    seen->numbers += kind == CELL_NUMBER;
    double value = 0;
    if (kind == CELL_NUMBER && number_parse(cell.text, cell.length, &value) &&
        value == floor(value)) {
        seen->first = seen->whole == 0 ? value : seen->first;
        seen->rises += seen->whole > 0 && value > seen->last;
        seen->binary += value == 0 || value == 1;
        seen->last = value;
        seen->whole++;
    }
    seen->count++;
}

static series row_series(const csv_table *table, int32_t first)
{
    series seen = {0};
    for (int32_t column = first; column < table->count; column++) {
        series_add(&seen, table->cells[column]);
    }
    return seen;
}

static bool rises(const series *seen)
{
    return seen->count >= SHORTEST_SERIES && seen->rises == seen->count - 1;
}

/* 0, 1, 2, ... or 1, 2, 3, ... */
static bool counts_up(const series *seen)
{
    return rises(seen) && (seen->first == 0 || seen->first == 1) &&
           seen->last - seen->first == seen->rises;
}

/* Whether the top left cell says that names lie below it. */
static bool heads_names(csv_cell corner)
{
    static const char *const words[] = {"",      "client", "clients", "customer", "id",
                                        "index", "label",  "name",    "row",      "unnamed: 0"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (csv_is(corner, words[i])) {
            return true;
        }
    }
    return false;
}

static dc_status detect_weight_row(csv_table *table, bool *found)
{
    csv_seek(table, table->start);
    series first = row_series(table, 0);
    *found = false;
    if (first.names > 0 || first.count != table->row_count - 1) {
        return DC_OK;
    }
    bool as_wide = csv_next(table) && table->count == first.count;
    csv_seek(table, table->start);
    if (as_wide && first.numbers < first.count) {
        return DC_OK;
    }
    if (as_wide && (first.binary == first.count || counts_up(&first))) {
        return CSV_FAIL(table, WHOLE_ROW,
                        "this line may or may not hold the weights of the rows below; set the "
                        "option weight_line to yes or no");
    }
    *found = true;
    return DC_OK;
}

static dc_status refuse_first_row(const csv_table *table, bool numbered)
{
    return CSV_FAIL(table, WHOLE_ROW,
                    "this line %s, so it may be a header or entries; set the option header to "
                    "yes or no",
                    numbered ? "counts upward" : "mixes text and numbers");
}

/* Judges the latest row. */
static dc_status detect_header(const csv_table *table, bool may_be_empty, bool *found)
{
    csv_cell corner = table->cells[0];
    series all = row_series(table, 0);
    series rest = table->count > 1 ? row_series(table, 1) : all;
    bool announced = heads_names(corner) && (corner.length > 0 || !may_be_empty);
    /* Numbers after an empty corner may be entries of which the first is missing. */
    if (corner.length == 0 && announced && rest.names == 0 && rest.rises < rest.count - 1) {
        return CSV_FAIL(table, 0,
                        "the cell is empty, so this line may be a header or entries; set the "
                        "option header to yes or no");
    }
    *found = announced || (rest.names > 0 && all.numbers == 0);
    bool numbered = counts_up(&all) || (csv_kind(corner) == CELL_NAME && rises(&rest));
    return !*found && (rest.names > 0 || numbered) ? refuse_first_row(table, numbered) : DC_OK;
}

static dc_status detect_row_names(csv_table *table, const series *column, csv_layout *layout)
{
    bool announced = false;
    if (layout->header != NULL) {
        csv_seek(table, layout->body);
        int32_t first_width = table->count;
        csv_seek(table, layout->header);
        announced = heads_names(table->cells[0]) || table->count == first_width - 1;
    }
    bool all_names = column->names > 0 && column->numbers == 0;
    layout->row_names = layout->width > 1 && (announced || all_names);
    bool numbered = layout->header != NULL ? rises(column) : counts_up(column);
    if (layout->row_names || layout->width == 1 || (column->names == 0 && !numbered)) {
        return DC_OK;
    }
    csv_seek(table, layout->body);
    if (layout->header == NULL && column->names == 1 && csv_kind(table->cells[0]) == CELL_NAME) {
        return refuse_first_row(table, false);
    }
    while (!numbered && csv_kind(table->cells[0]) != CELL_NAME && csv_next(table)) {
    }
    return CSV_FAIL(table, 0,
                    "this column %s, so it may hold names or entries; set the option row_names to "
                    "yes or no",
                    numbered ? "counts upward" : "mixes text and numbers");
}

/* Counts the body's rows and columns, and describes its first column. */
static series measure_body(csv_table *table, csv_layout *layout)
{
    series column = {0};
    for (table->next = layout->body; csv_next(table); layout->rows++) {
        series_add(&column, table->cells[0]);
        layout->width = table->count > layout->width ? table->count : layout->width;
    }
    return column;
}

static dc_status find_top_rows(csv_table *table, const option_value *options,
                               const matrix_rules *rules, csv_layout *layout)
{
    bool found = rules->weighted && options[READER_WEIGHT_LINE].number == CHOICE_YES;
    if (rules->may_lead_weights && options[READER_WEIGHT_LINE].number == CHOICE_AUTO) {
        TRY(detect_weight_row(table, &found));
    }
    layout->body = table->start;
    if (found && csv_seek(table, layout->body)) {
        layout->weight_row = table->row;
        layout->body = table->next;
    }
    if (!csv_seek(table, layout->body)) {
        return DC_OK;
    }
    found = options[READER_HEADER].number == CHOICE_YES;
    if (options[READER_HEADER].number == CHOICE_AUTO) {
        TRY(detect_header(table, options[READER_EMPTY_CELLS].number != EMPTY_IS_ERROR, &found));
    }
    if (found) {
        layout->header = table->row;
        layout->body = table->next;
    }
    return DC_OK;
}

dc_status csv_find_layout(csv_table *table, const option_value *options, const matrix_rules *rules,
                          csv_layout *layout)
{
    *layout = (csv_layout){.row_names = options[READER_ROW_NAMES].number == CHOICE_YES};
    TRY(find_top_rows(table, options, rules, layout));
    series column = measure_body(table, layout);
    if (layout->rows == 0) {
        csv_seek(table, table->start);
        return CSV_FAIL(table, WHOLE_ROW, "no row of numbers follows");
    }
    if (options[READER_ROW_NAMES].number == CHOICE_AUTO) {
        TRY(detect_row_names(table, &column, layout));
    }
    if (layout->header != NULL) {
        csv_seek(table, layout->header);
        layout->header_lacks_corner =
            layout->row_names && table->count == layout->width - 1 && !heads_names(table->cells[0]);
        layout->width = table->count + layout->header_lacks_corner;
    }
    return DC_OK;
}

/* ---- The names, weights and entries ---- */

typedef struct matrix_reading {
    csv_table table;
    csv_layout layout;
    const matrix_rules *rules;
    int32_t empty_cells; /* the option */
    int32_t weight_column;
} matrix_reading;

static dc_status read_header(matrix_reading *from, name_list *names)
{
    csv_table *table = &from->table;
    int32_t shift = from->layout.header_lacks_corner;
    csv_seek(table, from->layout.header);
    for (int32_t column = from->layout.row_names - shift; column < table->count; column++) {
        csv_cell cell = table->cells[column];
        if (from->rules->weighted && (csv_is(cell, "weight") || csv_is(cell, "weights"))) {
            if (from->weight_column != NO_COLUMN || from->layout.weight_row != NULL) {
                return CSV_FAIL(table, column, "the rows have weights already");
            }
            from->weight_column = column + shift;
            continue;
        }
        if (cell.length == 0) {
            return CSV_FAIL(table, column, "this column has no name");
        }
        if (column == table->count - 1) {
            TRY(csv_refuse_total(table, column));
        }
        int32_t before = names->count;
        int32_t number = 0;
        TRY(names_add(names, cell, &number));
        if (number < before) {
            return CSV_FAIL(table, column, "an earlier column has the same name");
        }
    }
    return DC_OK;
}

dc_status csv_check_widths(csv_table *table, const csv_layout *layout)
{
    const char *widest = layout->header;
    const char *odd = NULL;
    int32_t odd_count = 0;
    table->next = layout->body;
    for (int32_t row = 0; row < layout->rows && (odd == NULL || widest == NULL) && csv_next(table);
         row++) {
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
                    "this row has %d cell%s, but %s calls for %d; if it is not cut off, "
                    "check the options separator and skip_lines",
                    odd_count, odd_count == 1 ? "" : "s", source_place(table->input, widest).text,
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

dc_status csv_read_weight_row(csv_table *table, const csv_layout *layout, int32_t count,
                              double *weights)
{
    csv_seek(table, layout->weight_row);
    if (table->count != count) {
        return CSV_FAIL(table, WHOLE_ROW, "there are %d weights for %d rows", table->count, count);
    }
    for (int32_t row = 0; row < count; row++) {
        TRY(read_weight(table, row, &weights[row]));
    }
    return DC_OK;
}

static dc_status read_empty(const matrix_reading *from, int32_t column, double *entry)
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

static dc_status read_entry(matrix_reading *from, int32_t column, double *entry)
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

static dc_status read_body(matrix_reading *from, csv_matrix *matrix)
{
    double *entry = matrix->entries;
    from->table.next = from->layout.body;
    for (int32_t row = 0; csv_next(&from->table); row++) {
        if (from->layout.row_names && row == matrix->rows - 1) {
            TRY(csv_refuse_total(&from->table, 0));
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
    matrix_reading from = {.rules = rules,
                           .empty_cells = (int32_t)options[READER_EMPTY_CELLS].number,
                           .weight_column = NO_COLUMN};
    *matrix = (csv_matrix){.column_names = {.memory = &input->memory}};
    TRY(csv_open(input, options, &from.table));
    TRY(csv_find_layout(&from.table, options, rules, &from.layout));
    TRY(csv_check_widths(&from.table, &from.layout));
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
        TRY(csv_read_weight_row(&from.table, &from.layout, matrix->rows, matrix->weights));
    }
    return read_body(&from, matrix);
}

dc_status csv_label_oracle(const csv_matrix *matrix, dc_oracle *oracle, dc_oracle **out)
{
    const char **names = NULL;
    dc_status status = names_array(&matrix->column_names, &names);
    if (status == DC_OK) {
        status = labels_attach(oracle, names, NULL, 0);
    }
    return oracle_finish(oracle, status, out);
}
