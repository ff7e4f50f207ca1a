/* OR-Library's set covering files, which go row by row, and its set partitioning and rail files,
   which go column by column. Nothing in their layout tells the last two apart. */
#include "io/formats/format.h"

#include <dc/covering.h>

enum {
    MOST_ROUNDS = 8 /* of forcing columns; each is a pass over the entries */
};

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

/* Reads a checked text again, into new arrays. */
static dc_status load_text(arena *memory, tokens words, body_fn *read_body, covering_data *data)
{
    data->costs = ARENA_NEW(memory, double, data->column_count);
    data->rows = ARENA_NEW(memory, int32_t, data->entry_count);
    data->columns = ARENA_NEW(memory, int32_t, data->entry_count);
    TRY(arena_check(memory));
    data->entry_count = 0;
    return read_body(words, data);
}

/* ---- A partition or a cover? ---- */

enum {
    NO_COLUMN_LEFT = -1,
    SEVERAL_COLUMNS = -2
};

/* Gives each row its only column that is not ruled out, or one of the two marks above. Returns
   whether every row has a column left. */
static bool find_only_columns(const covering_data *data, const bool *ruled_out, int32_t *only)
{
    for (int32_t row = 0; row < data->row_count; row++) {
        only[row] = NO_COLUMN_LEFT;
    }
    for (int64_t entry = 0; entry < data->entry_count; entry++) {
        int32_t column = data->columns[entry];
        int32_t *known = &only[data->rows[entry]];
        if (!ruled_out[column]) {
            *known = *known == NO_COLUMN_LEFT || *known == column ? column : SEVERAL_COLUMNS;
        }
    }
    for (int32_t row = 0; row < data->row_count; row++) {
        if (only[row] == NO_COLUMN_LEFT) {
            return false;
        }
    }
    return true;
}

/* A partition has every column that is some row's only one, so it has no other column that shares a
   row with such a one. Uses `only` up. Returns whether that ruled out anything new. */
static bool rule_out_overlaps(const covering_data *data, int32_t *only, bool *forced,
                              bool *ruled_out)
{
    for (int32_t row = 0; row < data->row_count; row++) {
        if (only[row] >= 0) {
            forced[only[row]] = true;
        }
    }
    for (int64_t entry = 0; entry < data->entry_count; entry++) {
        if (forced[data->columns[entry]]) {
            only[data->rows[entry]] = data->columns[entry];
        }
    }
    bool changed = false;
    for (int64_t entry = 0; entry < data->entry_count; entry++) {
        int32_t column = data->columns[entry];
        int32_t owner = only[data->rows[entry]];
        if (owner >= 0 && owner != column && !ruled_out[column]) {
            ruled_out[column] = changed = true;
        }
    }
    return changed;
}

/* Finds whether there is a cover and plainly no partition: forced columns leave a row uncovered. */
static dc_status find_only_covers(arena *memory, const covering_data *data, bool *found)
{
    int32_t *only = ARENA_NEW(memory, int32_t, data->row_count);
    bool *forced = ARENA_NEW(memory, bool, data->column_count);
    bool *ruled_out = ARENA_NEW(memory, bool, data->column_count);
    TRY(arena_check(memory));
    bool goes_on = find_only_columns(data, ruled_out, only);
    for (int32_t round = 0; goes_on && !*found && round < MOST_ROUNDS; round++) {
        goes_on = rule_out_overlaps(data, only, forced, ruled_out);
        *found = goes_on && !find_only_columns(data, ruled_out, only);
    }
    return DC_OK;
}

dc_status weigh_orlib_rail(source *input, evidence *found)
{
    tokens words = tokens_start(input);
    covering_data data = {0};
    TRY(check_text(&words, read_by_columns, &data));
    arena memory = {0};
    bool only_covers = false;
    dc_status status = load_text(&memory, words, read_by_columns, &data);
    if (status == DC_OK) {
        status = find_only_covers(&memory, &data, &only_covers);
    }
    arena_free(&memory);
    TRY(status);
    *found = only_covers ? EVIDENCE_FOR : EVIDENCE_OPEN;
    return only_covers ? source_note(input, "No choice of columns covers every row exactly once, "
                                            "so a row may be covered more often.")
                       : DC_OK;
}

/* ---- The readers ---- */

static dc_status read_covering(source *input, body_fn *read_body, bool exact, dc_oracle **out)
{
    tokens words = tokens_start(input);
    covering_data data = {0};
    TRY(check_text(&words, read_body, &data));
    TRY(load_text(&input->memory, words, read_body, &data));
    source_drop_text(input);
    double *ones = ARENA_NEW(&input->memory, double, data.entry_count);
    TRY(arena_check(&input->memory));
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
    return read_covering(input, read_by_rows, false, out);
}

dc_status read_orlib_spp(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    return read_covering(input, read_by_columns, true, out);
}

dc_status read_orlib_rail(source *input, const option_value *options, dc_oracle **out)
{
    (void)options;
    return read_covering(input, read_by_columns, false, out);
}
