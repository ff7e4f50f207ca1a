/* OR-Library's set covering files, which go row by row, and its set partitioning files, which go
   column by column. */
#include "io/format.h"

#include <dc/covering.h>

/* With null arrays the text is only checked. */
typedef struct covering_data {
    int32_t row_count;
    int32_t column_count;
    int64_t entry_count;
    double *costs;
    int32_t *rows;
    int32_t *columns;
} covering_data;

typedef dc_status body_fn(tokens words, covering_data *data);

static dc_status read_cost(tokens *words, covering_data *data, int32_t column)
{
    double cost = 0;
    if (!tokens_number(words, &cost)) {
        return EXPECTED(words, "the cost of column %d of %d", column + 1, data->column_count);
    }
    if (data->costs != NULL) {
        data->costs[column] = cost;
    }
    return DC_OK;
}

/* Reads a count, and then a row's columns or a column's rows. */
static dc_status read_line(tokens *words, covering_data *data, bool is_row, int32_t line)
{
    const char *noun = is_row ? "row" : "column";
    const char *other_noun = is_row ? "column" : "row";
    int32_t limit = is_row ? data->column_count : data->row_count;
    int32_t length = 0;
    if (!tokens_integer(words, 0, limit, &length)) {
        return EXPECTED(words, "the number of %ss (0 to %d) of %s %d", other_noun, limit, noun,
                        line + 1);
    }
    for (int32_t i = 0; i < length; i++, data->entry_count++) {
        int32_t other = 0;
        if (!tokens_integer(words, 1, limit, &other)) {
            return EXPECTED(words, "a %s (1 to %d) of %s %d", other_noun, limit, noun, line + 1);
        }
        if (data->rows != NULL) {
            data->rows[data->entry_count] = is_row ? line : other - 1;
            data->columns[data->entry_count] = is_row ? other - 1 : line;
        }
    }
    return DC_OK;
}

static dc_status read_by_rows(tokens words, covering_data *data)
{
    for (int32_t column = 0; column < data->column_count; column++) {
        TRY(read_cost(&words, data, column));
    }
    for (int32_t row = 0; row < data->row_count; row++) {
        TRY(read_line(&words, data, true, row));
    }
    return tokens_finish(&words, data->row_count, "rows");
}

static dc_status read_by_columns(tokens words, covering_data *data)
{
    const tokens header = words;
    for (int32_t column = 0; column < data->column_count; column++) {
        TRY(read_cost(&words, data, column));
        TRY(read_line(&words, data, false, column));
    }
    TRY(tokens_finish(&words, data->column_count, "columns"));
    return tokens_check_named(&header, "rows", data->row_count, data->entry_count, MOST_UNNAMED);
}

static dc_status check_text(tokens *words, body_fn *read_body, covering_data *data)
{
    TRY(tokens_size(words, "rows", &data->row_count));
    TRY(tokens_size(words, "columns", &data->column_count));
    return read_body(*words, data);
}

/* The header tells nothing, so the whole text has to fit. */
static fit detect(const outline *text, body_fn *read_body)
{
    tokens words = text->start;
    covering_data data = {0};
    bool whole = text->header_count >= 2 && check_text(&words, read_body, &data) == DC_OK &&
                 data.entry_count > 0;
    return whole ? fit_of(text->line_words[0] == 2, true) : FIT_NONE;
}

fit detect_orlib_scp(const outline *text)
{
    return detect(text, read_by_rows);
}

fit detect_orlib_spp(const outline *text)
{
    return detect(text, read_by_columns);
}

static dc_status read_covering(source *input, bool exact, dc_oracle **out)
{
    body_fn *read_body = exact ? read_by_columns : read_by_rows;
    tokens words = tokens_start(input);
    covering_data data = {0};
    TRY(check_text(&words, read_body, &data));
    data.costs = ARENA_NEW(&input->memory, double, data.column_count);
    data.rows = ARENA_NEW(&input->memory, int32_t, data.entry_count);
    data.columns = ARENA_NEW(&input->memory, int32_t, data.entry_count);
    double *ones = ARENA_NEW(&input->memory, double, data.entry_count);
    TRY(arena_check(&input->memory));
    data.entry_count = 0;
    TRY(read_body(words, &data));
    source_drop_text(input);
    for (int64_t entry = 0; entry < data.entry_count; entry++) {
        ones[entry] = 1;
    }
    return (exact ? dc_set_partition_create
                  : dc_set_cover_create)(data.row_count, data.column_count, data.entry_count,
                                         data.rows, data.columns, ones, data.costs, out);
}

dc_status read_orlib_scp(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    return read_covering(input, false, out);
}

dc_status read_orlib_spp(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    return read_covering(input, true, out);
}
