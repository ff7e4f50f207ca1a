/* Tables as spreadsheets save them, read a row at a time. Opening one finds its separator and
   passes over its title; blank rows are never seen. Beyond the text, it needs memory for one row.
 */
#ifndef DC_IO_TABLE_CSV_H
#define DC_IO_TABLE_CSV_H

#include "io/reader_options.h"
#include "io/table/cell.h"

typedef struct csv_table {
    source *input;
    char separator;
    decimal_mark mark;
    bool mark_is_given;
    const char *start; /* the first row after the title */
    int32_t margin;    /* columns on the left that are empty throughout, and never seen */
    int32_t row_count; /* from there on, the header included */

    /* The latest row. */
    const char *row;
    const char *next;
    csv_cell *cells;
    int32_t count;   /* up to the last cell that is not empty */
    int32_t written; /* with the empty cells at the end */
} csv_table;

/* Checks the quotes of the whole text, so that later calls cannot fail. Fails if it has no row. */
dc_status csv_open(source *input, const option_value *options, csv_table *table);

/* Moves to the next row that is not blank, if there is one. */
bool csv_next(csv_table *table);

/* Makes the row at `row`, such as table->start or an earlier table->row, the latest. */
static inline bool csv_seek(csv_table *table, const char *row)
{
    table->next = row;
    return csv_next(table);
}

/* A cell of the latest row; empty beyond its end. */
static inline csv_cell csv_at(const csv_table *table, int32_t column)
{
    return column < table->count ? table->cells[column] : (csv_cell){.text = table->row};
}

enum {
    WHOLE_ROW = -1
};

/* Sets the message "NAME, line N, column C ("CELL"): ..." about the latest row. */
__attribute__((format(printf, 3, 4))) void csv_set_fault(const csv_table *table, int32_t column,
                                                         const char *format, ...);

#define CSV_FAIL(table, column, ...)                                                               \
    (csv_set_fault(table, column, __VA_ARGS__), (dc_status)DC_ERROR_FORMAT)

/* Fails if the cell heads a sheet's sums, which would pass for a client or a candidate that
   outweighs all others. */
dc_status csv_refuse_total(const csv_table *table, int32_t column);

/* Reads a cell of the latest row as a number, which may be infinite. Takes either decimal mark,
   grouped thousands, currency signs and percentages. The rest of the table settles a number such as
   1,234. */
dc_status csv_number(csv_table *table, int32_t column, double *value);

#endif
