/* The sample is the table's first rows. It only guides guesses: every cell is checked when read. */
#include "io/table/headed.h"

#include "core/text.h"
#include "io/table/degrees.h"
#include "io/table/wkt.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MOST_SAMPLED_ROWS = 1000,
    SAMPLED_CELLS = 50000,
    FEWEST_SAMPLED_ROWS = 4
};

static void add_value(const csv_table *rows, csv_cell cell, column_values *values)
{
    double point[2];
    cell_kind kind = csv_kind(cell);
    if (kind == CELL_NAME) {
        *(wkt_read(cell, point) == WKT_NONE ? &values->texts : &values->geometries) += 1;
        angle pair[2];
        values->pairs += degrees_read_pair(cell, pair) && wkt_read(cell, point) == WKT_NONE &&
                         (pair[0].degrees != floor(pair[0].degrees) ||
                          pair[1].degrees != floor(pair[1].degrees));
    }
    bool commas = rows->mark == MARK_COMMA || (rows->mark != MARK_POINT && rows->separator == ';');
    double value = 0;
    if (kind != CELL_NUMBER ||
        !(csv_parse_number(cell, commas ? MARK_COMMA : MARK_POINT, &value) ||
          csv_parse_number(cell, commas ? MARK_POINT : MARK_COMMA, &value)) ||
        isinf(value)) {
        return;
    }
    values->least = values->numbers == 0 ? value : fmin(values->least, value);
    values->most = values->numbers == 0 ? value : fmax(values->most, value);
    values->numbers++;
    values->negatives += value < 0 && !means_no_data(value);
    values->fractions += value != floor(value);
    values->precise += fabs(remainder(1000 * value, 1)) > 0.01;
}

dc_status headed_set_header(headed_table *table, const char *header, const char *body,
                            int32_t width)
{
    csv_table *rows = &table->rows;
    arena *memory = &rows->input->memory;
    table->has_header = header != NULL;
    table->body = body;
    table->width = width;
    table->headings = ARENA_NEW(memory, csv_cell, width);
    table->values = ARENA_NEW(memory, column_values, width);
    table->taken = ARENA_NEW(memory, bool, width);
    TRY(arena_check(memory));
    int32_t first = header != NULL && csv_seek(rows, header) ? width - rows->count : width;
    for (int32_t column = 0; column < width; column++) {
        table->headings[column] = column < first ? csv_cell_of("") : rows->cells[column - first];
    }
    int32_t most = FEWEST_SAMPLED_ROWS + SAMPLED_CELLS / width;
    most = most < MOST_SAMPLED_ROWS ? most : MOST_SAMPLED_ROWS;
    table->sampled = 0;
    for (rows->next = body; table->sampled < most && csv_next(rows); table->sampled++) {
        for (int32_t column = 0; column < width && column < rows->count; column++) {
            add_value(rows, rows->cells[column], &table->values[column]);
        }
    }
    return DC_OK;
}

dc_status headed_open(source *input, const option_value *options, headed_table *table)
{
    csv_table *rows = &table->rows;
    TRY(csv_open(input, options, rows));
    csv_seek(rows, rows->start);
    return options[READER_HEADER].number == CHOICE_NO
               ? headed_set_header(table, NULL, rows->start, rows->count)
               : headed_set_header(table, rows->start, rows->next, rows->count);
}

static int compare_cells(const void *left, const void *right)
{
    const csv_cell *one = left;
    const csv_cell *other = right;
    if (one->length != other->length) {
        return one->length < other->length ? -1 : 1;
    }
    return memcmp(one->text, other->text, one->length);
}

int32_t headed_count_distinct(headed_table *table, int32_t column)
{
    csv_cell cells[MOST_SAMPLED_ROWS];
    int32_t count = 0;
    for (table->rows.next = table->body; count < table->sampled && csv_next(&table->rows);) {
        cells[count++] = csv_at(&table->rows, column);
    }
    qsort(cells, (size_t)count, sizeof *cells, compare_cells);
    int32_t distinct = 0;
    for (int32_t i = 0; i < count; i++) {
        distinct += cells[i].length > 0 && (i == 0 || compare_cells(&cells[i - 1], &cells[i]) != 0);
    }
    return distinct;
}

column_title headed_title(const headed_table *table, int32_t column)
{
    column_title title;
    csv_cell heading = table->headings[column];
    if (heading.length == 0) {
        (void)snprintf(title.text, sizeof title.text, "%d", table->rows.margin + column + 1);
    } else {
        bool fits = heading.length + sizeof "\"\"" <= sizeof title.text;
        (void)snprintf(title.text, sizeof title.text, "\"%.*s\"",
                       fits ? (int)heading.length : csv_quoted_length(heading), heading.text);
    }
    return title;
}

void headed_list(const headed_table *table, int32_t column, char *list, size_t size)
{
    column_title title = headed_title(table, column);
    if (strlen(list) + strlen(title.text) + sizeof ", " < size) {
        list_append(list, size, title.text);
    }
}

dc_status headed_check_row(const headed_table *table)
{
    if (table->rows.count > table->width) {
        return CSV_FAIL(&table->rows, WHOLE_ROW,
                        "this row has %d cells, but the first has %d; put quotes round a cell that "
                        "holds the separator",
                        table->rows.count, table->width);
    }
    return DC_OK;
}
