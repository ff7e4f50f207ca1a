/* A table with headings, and what a sample of its rows shows of each column. */
#ifndef DC_IO_TABLE_HEADED_H
#define DC_IO_TABLE_HEADED_H

#include "io/table/csv.h"

enum {
    NO_COLUMN = -1
};

typedef struct column_values {
    int32_t numbers; /* finite ones */
    int32_t fractions;
    int32_t precise; /* fractions with four decimals or more */
    int32_t texts;
    int32_t geometries;
    int32_t pairs;     /* texts such as "(40.7, -74.0)" */
    int32_t negatives; /* but for marks such as -99 */
    double least;
    double most;
} column_values;

/* What Natural Earth, ArcGIS and the US Census Bureau write for a count that is not known. */
static inline bool means_no_data(double count)
{
    return count == -99 || count == -999 || count == -9999 || count == -99999 ||
           count == -666666666 || count == -999999999;
}

typedef struct headed_table {
    csv_table rows;
    csv_cell *headings; /* empty without a header */
    column_values *values;
    int32_t width;
    int32_t sampled; /* rows */
    bool has_header;
    bool *taken;
    const char *body;
} headed_table;

dc_status headed_open(source *input, const option_value *options, headed_table *table);

/* Starts again with this header, which may be null. Its cells head the last of `width` columns. */
dc_status headed_set_header(headed_table *table, const char *header, const char *body,
                            int32_t width);

static inline bool holds_numbers(const headed_table *table, int32_t column)
{
    return table->values[column].numbers > table->values[column].texts;
}

static inline bool holds_text(const headed_table *table, int32_t column)
{
    return table->values[column].texts > table->values[column].numbers;
}

/* Text or whole numbers, which could name places. */
static inline bool holds_keys(const headed_table *table, int32_t column)
{
    const column_values *values = &table->values[column];
    return values->texts > 0 ||
           (values->numbers > 0 && values->fractions == 0 && values->least >= 0);
}

/* The number of different cells in the sample, empty ones aside. Moves to another row. */
int32_t headed_count_distinct(headed_table *table, int32_t column);

static inline bool holds_distinct_keys(headed_table *table, int32_t column)
{
    return holds_keys(table, column) && headed_count_distinct(table, column) == table->sampled;
}

typedef struct column_title {
    char text[112];
} column_title;

column_title headed_title(const headed_table *table, int32_t column);

/* The heading in quotes, or else the column's number; valid to the end of the expression. */
#define column_text(table, column) (headed_title(table, column).text)

/* Appends the column's title to a list, if it fits whole. */
void headed_list(const headed_table *table, int32_t column, char *list, size_t size);

/* Fails if the latest row is wider than the header, as when a name holds an unquoted separator. */
dc_status headed_check_row(const headed_table *table);

#endif
