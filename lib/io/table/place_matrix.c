/* Distances as a matrix with a row for each client. Tables that only look like one are refused. */
#include "io/table/matrix.h"
#include "io/table/place_reading.h"

#include <math.h>

enum {
    WIDEST_PAIRS = 4, /* two names, a cost and a weight */
    FEWEST_PAIRS = 4
};

static bool is_cost(double entry)
{
    return entry > -INFINITY;
}

/* Whether two columns of whole numbers come first, one of them sorted, with repeats. */
static bool may_be_numbered_pairs(const csv_matrix *matrix)
{
    if (matrix->row_names.count > 0 || matrix->rows < FEWEST_PAIRS || matrix->columns < 3 ||
        matrix->columns > WIDEST_PAIRS) {
        return false;
    }
    bool grouped = false;
    for (int32_t column = 0; column < 2; column++) {
        const double *entry = matrix->entries + column;
        bool sorted = true;
        int32_t repeats = 0;
        for (int32_t row = 0; row < matrix->rows; row++, entry += matrix->columns) {
            if (*entry != floor(*entry)) {
                return false;
            }
            sorted &= row == 0 || *entry >= entry[-matrix->columns];
            repeats += row > 0 && *entry == entry[-matrix->columns];
        }
        grouped |= sorted && 2 * repeats >= matrix->rows;
    }
    return grouped;
}

static dc_status refuse_lookalikes(const place_reading *read, const headed_table *table,
                                   const csv_matrix *matrix)
{
    const char *advice = NULL;
    if (may_be_numbered_pairs(matrix)) {
        advice = "each line may be a pair; if so, set the options site_column, client_column and "
                 "cost_column, and otherwise set";
    } else if (table->has_header && matrix->row_names.count > 0 &&
               column_is_usual(table->headings[0], READER_SITE_COLUMN)) {
        advice = "the rows seem to be sites, but must be clients; transpose the table, or else set";
    }
    for (int32_t row = 0; row < matrix->row_names.count; row++) {
        const char *name = names_at(&matrix->row_names, row);
        if (column_is_usual(csv_cell_of(name), READER_FIXED_COST_COLUMN)) {
            advice = "a row seems to hold fixed costs; move them to a table for the option sites, "
                     "or else set";
        }
    }
    if (advice == NULL || read->search.options[READER_SHAPE].number == SHAPE_MATRIX) {
        return DC_OK;
    }
    return FAIL(DC_ERROR_FORMAT, "%.400s: %s the option shape to matrix", read->input->name,
                advice);
}

dc_status read_place_matrix(place_reading *read, headed_table *table)
{
    const option_value *options = read->search.options;
    matrix_rules rules = {is_cost, "a finite cost, or inf", .weighted = true, .names_rows = true};
    int32_t column = NO_COLUMN;
    TRY(column_find(&read->search, table, READER_WEIGHT_COLUMN, &column));
    if (column != NO_COLUMN && !table->has_header) {
        return FAIL(DC_ERROR_ARGUMENT, "a matrix needs a header to have a column of weights");
    }
    /* Weights that are not wanted must not pass for a site. */
    for (int32_t other = 0; column == NO_COLUMN && other < table->width; other++) {
        if (column_is_usual(table->headings[other], READER_WEIGHT_COLUMN)) {
            rules.weight_heading = table->headings[other].text;
        }
    }
    if (column != NO_COLUMN) {
        rules.weight_heading = table->headings[column].text;
    }
    csv_matrix matrix;
    TRY(csv_read_matrix(read->input, options, &rules, &matrix));
    TRY(refuse_lookalikes(read, table, &matrix));
    bool weighted = column != NO_COLUMN || options[READER_WEIGHT_LINE].number == CHOICE_YES;
    read->sites = (place_list){.count = matrix.columns, .names = matrix.column_names};
    read->clients = (place_list){.count = matrix.rows,
                                 .names = matrix.row_names,
                                 .amounts = weighted ? matrix.weights : NULL};
    read->listed.count = (int64_t)matrix.rows * matrix.columns;
    read->listed.distances = matrix.entries;
    return DC_OK;
}
