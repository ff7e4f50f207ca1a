/* Costs come as one row or one column in the elements' order, or on a row each beside the elements'
   labels. */
#include "io/table/cost_table.h"

#include "core/text.h"
#include "io/table/csv.h"
#include "io/table/headings.h"
#include "io/table/names.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct cost_table {
    csv_table rows;
    const dc_oracle *oracle;
    int32_t n;
    double *costs;
    name_list labels;    /* then any other names that the table has */
    int32_t label_count; /* before those */
    int32_t *element_of; /* by label */
    int32_t name_column; /* these two count only in a table with a header and more columns */
    int32_t cost_column;
    bool has_more_columns;
} cost_table;

/* Where the table does not settle the decimal mark, 1.250 and $1,200 are read with a point. */
static dc_status read_cost(csv_table *rows, int32_t column, double *cost)
{
    csv_cell cell = csv_at(rows, column);
    dc_status status = csv_number(rows, column, cost);
    bool is_in_dollars_or_pounds =
        cell.length > 2 && (cell.text[0] == '$' || memcmp(cell.text, "\xC2\xA3", 2) == 0);
    if (status != DC_OK && !rows->mark_is_given &&
        (is_in_dollars_or_pounds || memchr(cell.text, ',', cell.length) == NULL) &&
        csv_parse_number(cell, MARK_POINT, cost)) {
        status = source_note(rows->input, "The decimal mark was taken to be a point; if it is a "
                                          "comma, set the option decimal to comma.");
    }
    TRY(status);
    return isfinite(*cost) ? DC_OK : CSV_FAIL(rows, column, "expected a finite cost");
}

static dc_status read_in_order(cost_table *table, const char *body)
{
    csv_table *rows = &table->rows;
    long long count = 0;
    for (rows->next = body; csv_next(rows);) {
        if (rows->count > 1 && rows->row_count > 1) {
            return CSV_FAIL(rows, WHOLE_ROW, "expected one cost, as on the rows above");
        }
        for (int32_t column = 0; column < rows->count; column++, count++) {
            double cost = 0;
            TRY(read_cost(rows, column, &cost));
            if (count < table->n) {
                table->costs[count] = cost;
            }
        }
    }
    if (count != table->n) {
        return FAIL(DC_ERROR_FORMAT, "%.400s gives %lld cost%s for %d candidate%s",
                    rows->input->name, count, count == 1 ? "" : "s", table->n,
                    table->n == 1 ? "" : "s");
    }
    return DC_OK;
}

/* ---- Costs by label ---- */

/* The file's name for an element, or else its number from 1. */
static const char *label_of(const dc_oracle *oracle, int32_t element, number_buffer *room)
{
    const char *label = dc_oracle_label(oracle, element);
    if (label != NULL) {
        return label;
    }
    *room = number_format(element + 1);
    return room->text;
}

static dc_status add_label(cost_table *table, const char *label, int32_t element)
{
    int32_t number = 0;
    TRY(names_add(&table->labels, csv_cell_of(label), &number));
    if (number == table->label_count) {
        table->element_of[table->label_count++] = element;
    }
    return DC_OK;
}

/* An edge such as 3-7 may also be called 7-3, unless that is another arc. */
static dc_status index_labels(cost_table *table)
{
    arena *memory = &table->rows.input->memory;
    const char *kind = dc_oracle_kind(table->oracle);
    bool has_edges = strcmp(kind, "tour") == 0 || strcmp(kind, "tree") == 0;
    table->labels.memory = memory;
    table->element_of = ARENA_NEW(memory, int32_t, (size_t)table->n * (1U + has_edges));
    TRY(arena_check(memory));
    number_buffer room;
    for (int32_t element = 0; element < table->n; element++) {
        TRY(add_label(table, label_of(table->oracle, element, &room), element));
    }
    for (int32_t element = 0; has_edges && element < table->n; element++) {
        const char *label = label_of(table->oracle, element, &room);
        const char *dash = strchr(label, '-');
        if (dash != NULL) {
            char reversed[sizeof "2147483647-2147483647"];
            (void)snprintf(reversed, sizeof reversed, "%s-%.*s", dash + 1, (int)(dash - label),
                           label);
            TRY(add_label(table, reversed, element));
        }
    }
    return DC_OK;
}

/* Gives -1 if no element has the name. */
static dc_status find_element(cost_table *table, csv_cell name, int32_t *element)
{
    while (dc_oracle_label(table->oracle, 0) == NULL && name.length > 1 && name.text[0] == '0') {
        name = (csv_cell){name.text + 1, name.length - 1, false};
    }
    int32_t number = 0;
    TRY(names_add(&table->labels, name, &number));
    *element = number < table->label_count ? table->element_of[number] : -1;
    return DC_OK;
}

/* All but the last cell of the latest row, so that a name with a comma needs no quotes. */
static csv_cell leading_cells(const csv_table *rows)
{
    csv_cell name = rows->cells[0];
    if (rows->count > 2 && !name.quoted) {
        csv_cell last = rows->cells[rows->count - 2];
        name.length = (size_t)(last.text - name.text) + last.length;
    }
    return name;
}

static dc_status count_labels(cost_table *table, const char *body, int32_t column, int32_t *count)
{
    int32_t element = 0;
    *count = 0;
    for (table->rows.next = body; element >= 0 && csv_next(&table->rows); *count += element >= 0) {
        TRY(find_element(table, csv_at(&table->rows, column), &element));
    }
    return DC_OK;
}

/* The costs are found by their heading. The names are in the column that starts with the most
   labels; a column without a heading, as pandas writes its row numbers, loses a tie. */
static dc_status choose_columns(cost_table *table, const char *body)
{
    csv_table *rows = &table->rows;
    int32_t width = rows->count;
    int32_t found = 0;
    for (int32_t column = 0; column < width; column++) {
        if (heading_has(rows->cells[column], " cost* *cost price* *price")) {
            table->cost_column = column;
            found++;
        }
    }
    if (found != 1) {
        return CSV_FAIL(rows, WHOLE_ROW,
                        "it is not plain which column holds the costs; keep only the names and the "
                        "costs, or have \"cost\" or \"price\" in just one heading");
    }
    int64_t best = -1;
    for (int32_t column = 0; column < width; column++) {
        int32_t count = 0;
        TRY(count_labels(table, body, column, &count));
        csv_seek(rows, rows->start);
        int64_t rank = 2 * (int64_t)count + (rows->cells[column].length > 0);
        if (column != table->cost_column && rank > best) {
            best = rank;
            table->name_column = column;
        }
    }
    csv_cell name = rows->cells[table->name_column];
    csv_cell cost = rows->cells[table->cost_column];
    table->has_more_columns = true;
    return source_note(rows->input,
                       "The costs were taken from \"%.*s\" and the names from \"%.*s\"; the other "
                       "columns were not used.",
                       csv_quoted_length(cost), cost.text, csv_quoted_length(name), name.text);
}

static dc_status read_named_row(cost_table *table, int32_t width)
{
    csv_table *rows = &table->rows;
    bool is_wide = table->has_more_columns;
    if (rows->count > width && (is_wide || rows->cells[0].quoted)) {
        return CSV_FAIL(rows, WHOLE_ROW,
                        "this row has %d cells, not %d; put quotes round a cell that holds the "
                        "separator",
                        rows->count, width);
    }
    csv_cell name = is_wide ? csv_at(rows, table->name_column) : leading_cells(rows);
    int32_t element = 0;
    TRY(find_element(table, name, &element));
    if (element < 0) {
        number_buffer room;
        return CSV_FAIL(rows, WHOLE_ROW,
                        "nothing to choose is called \"%.*s\"; the first candidate is \"%.80s\"",
                        csv_quoted_length(name), name.text, label_of(table->oracle, 0, &room));
    }
    if (!isnan(table->costs[element])) {
        return CSV_FAIL(rows, WHOLE_ROW, "\"%.*s\" has two costs", csv_quoted_length(name),
                        name.text);
    }
    int32_t last = rows->count > 1 ? rows->count - 1 : 1;
    return read_cost(rows, is_wide ? table->cost_column : last, &table->costs[element]);
}

static dc_status read_by_label(cost_table *table)
{
    csv_table *rows = &table->rows;
    int32_t element = 0;
    TRY(index_labels(table));
    TRY(find_element(table, leading_cells(rows), &element));
    bool has_header = element < 0 && csv_kind(rows->cells[rows->count - 1]) != CELL_NUMBER;
    const char *body = has_header ? rows->next : rows->start;
    int32_t width = has_header ? rows->count : 2;
    if (width > 2 && rows->separator != ' ') {
        TRY(choose_columns(table, body));
    }
    for (element = 0; element < table->n; element++) {
        table->costs[element] = NAN;
    }
    for (rows->next = body; csv_next(rows);) {
        TRY(read_named_row(table, width));
    }
    for (element = 0; element < table->n; element++) {
        number_buffer room;
        if (isnan(table->costs[element])) {
            return FAIL(DC_ERROR_FORMAT, "%.400s has no cost for \"%.80s\"", rows->input->name,
                        label_of(table->oracle, element, &room));
        }
    }
    return DC_OK;
}

dc_status read_cost_table(source *input, const option_value *options, const dc_oracle *oracle,
                          double *costs)
{
    option_value layout[READER_OPTION_COUNT];
    options_reset(reader_options, layout);
    layout[READER_DECIMAL] = options[READER_DECIMAL];
    cost_table table = {.oracle = oracle, .n = dc_oracle_size(oracle)};
    table.costs = costs;
    csv_table *rows = &table.rows;
    TRY(csv_open(input, layout, rows));
    csv_seek(rows, rows->start);
    double first = 0;
    bool starts_with_cost = csv_parse_number(rows->cells[0], MARK_POINT, &first) ||
                            csv_parse_number(rows->cells[0], MARK_COMMA, &first);
    if (starts_with_cost && (rows->count == 1 || (rows->row_count == 1 && table.n > 1))) {
        return read_in_order(&table, rows->start);
    }
    const char *body = rows->next;
    if (!starts_with_cost && csv_next(rows) && rows->count == 1 &&
        csv_kind(rows->cells[0]) == CELL_NUMBER && rows->written == 1) {
        return read_in_order(&table, body);
    }
    csv_seek(rows, rows->start);
    return read_by_label(&table);
}
