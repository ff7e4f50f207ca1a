/* A counting sort groups triplets by column. Short columns are then ordered in place, and long ones
   by transposing twice, which brings repeats together in linear time. */
#include "core/matrix.h"

#include "core/digest.h"
#include "core/pages.h"
#include "core/sets.h"
#include "core/text.h"

#include <math.h>

enum {
    LOOKAHEAD = 16, /* entries; enough to hide a cache miss */
    SHORT_LINE = 64 /* up to this length, sorting by insertion beats two transpositions */
};

dc_status matrix_check_shape(const matrix_input *input)
{
    TRY(check_element_count("rows", input->row_count));
    TRY(check_element_count("columns", input->column_count));
    if (matrix_names_order(input) && !matrix_is_dense(input)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "DC_ROW_MAJOR and DC_COLUMN_MAJOR need null rows and columns");
    }
    long long entry_count = matrix_value_count(input);
    if (entry_count < 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the number of entries is %lld", entry_count);
    }
    if (entry_count == 0 && input->values == NULL) {
        return DC_OK;
    }
    if (input->values == NULL) {
        return FAIL(DC_ERROR_ARGUMENT, "the values of the matrix are null");
    }
    if ((input->rows == NULL) != (input->columns == NULL)) {
        return FAIL(DC_ERROR_ARGUMENT, "the %s are null; triplets need both rows and columns",
                    input->rows == NULL ? "rows" : "columns");
    }
    if (input->rows == NULL && !matrix_is_dense(input)) {
        return FAIL(DC_ERROR_ARGUMENT,
                    "a dense matrix of %d rows and %d columns has %lld entries, not %lld; its "
                    "entry_count may also be DC_ROW_MAJOR or DC_COLUMN_MAJOR",
                    input->row_count, input->column_count,
                    (long long)input->row_count * input->column_count, entry_count);
    }
    return DC_OK;
}

static dc_status check_indices(const matrix_input *input)
{
    for (int64_t entry = 0; entry < input->entry_count; entry++) {
        int32_t row = input->rows[entry];
        int32_t column = input->columns[entry];
        if (row < 0 || row >= input->row_count || column < 0 || column >= input->column_count) {
            return FAIL(DC_ERROR_ARGUMENT,
                        "entry %lld is in row %d, column %d, outside a matrix of %d rows and %d "
                        "columns",
                        (long long)entry, row, column, input->row_count, input->column_count);
        }
    }
    return DC_OK;
}

/* A row and a column. */
typedef struct position {
    int32_t row;
    int32_t column;
} position;

/* A dense matrix as it lies in memory: rows, or else columns, one after another. */
typedef struct dense_lines {
    bool are_columns;
    int32_t count;
    int32_t length;
} dense_lines;

static dense_lines lines_of(const matrix_input *input)
{
    return input->entry_count == DC_COLUMN_MAJOR
               ? (dense_lines){true, input->column_count, input->row_count}
               : (dense_lines){false, input->row_count, input->column_count};
}

static position position_in(dense_lines lines, int32_t line, int32_t index)
{
    return lines.are_columns ? (position){index, line} : (position){line, index};
}

static position position_of(const matrix_input *input, int64_t entry)
{
    if (!matrix_is_dense(input)) {
        return (position){input->rows[entry], input->columns[entry]};
    }
    dense_lines lines = lines_of(input);
    return position_in(lines, (int32_t)(entry / lines.length), (int32_t)(entry % lines.length));
}

static dc_status refuse_value(const matrix_input *input, const matrix_rule *rule, int64_t entry)
{
    position at = position_of(input, entry);
    double value = input->values[entry];
    return FAIL(DC_ERROR_ARGUMENT, "the %s in row %d, column %d is %s; it must be %s", rule->noun,
                at.row, at.column, isnan(value) ? "NaN" : number_text(value), rule->demand);
}

/* Only matrix_compress sees a pair given twice. */
static dc_status matrix_check(const matrix_input *input, const matrix_rule *rule)
{
    TRY(matrix_check_shape(input));
    if (!matrix_is_dense(input)) {
        TRY(check_indices(input));
    }
    int64_t value_count = matrix_value_count(input);
    for (int64_t entry = 0; entry < value_count; entry++) {
        if (!(input->values[entry] >= rule->least && input->values[entry] <= rule->most)) {
            return refuse_value(input, rule, entry);
        }
    }
    return DC_OK;
}

uint64_t matrix_digest(const matrix_input *input, int32_t table)
{
    uint64_t digest = 0;
    if (!matrix_is_dense(input)) {
        for (int64_t i = 0; i < input->entry_count; i++) {
            digest += digest_entry(table, input->rows[i], input->columns[i], input->values[i]);
        }
        return digest;
    }
    dense_lines lines = lines_of(input);
    const double *value = input->values;
    for (int32_t line = 0; line < lines.count; line++) {
        for (int32_t i = 0; i < lines.length; i++) {
            position at = position_in(lines, line, i);
            digest += digest_entry(table, at.row, at.column, *value++);
        }
    }
    return digest;
}

/* A counting sort is: start_counting, count_entry for each entry, make_room, place_entry for each.
   Until the last step `starts` is shifted, so that it needs no second array. */
static dc_status start_counting(arena *memory, int32_t line_count, int32_t index_count,
                                compressed_matrix *out)
{
    *out = (compressed_matrix){.line_count = line_count, .index_count = index_count};
    out->starts = ARENA_NEW(memory, int64_t, (size_t)line_count + 2);
    return arena_check(memory);
}

static void count_entry(const compressed_matrix *out, int32_t line)
{
    out->starts[line + 2]++;
}

static dc_status make_room(arena *memory, compressed_matrix *out)
{
    for (int32_t line = 0; line < out->line_count; line++) {
        out->starts[line + 2] += out->starts[line + 1];
    }
    size_t count = (size_t)out->starts[out->line_count + 1];
    out->indices = ARENA_NEW(memory, int32_t, count);
    out->values = ARENA_NEW(memory, double, count);
    TRY(arena_check(memory));
    prefer_huge_pages(out->indices, count * sizeof *out->indices);
    prefer_huge_pages(out->values, count * sizeof *out->values);
    return DC_OK;
}

/* Placing entries is all cache misses, unless the later ones' places are fetched early. */
static inline void look_ahead(const compressed_matrix *out, const int32_t *lines, int64_t remaining)
{
    if (remaining > LOOKAHEAD) {
        __builtin_prefetch(out->starts + lines[LOOKAHEAD] + 1);
        int64_t place = out->starts[lines[LOOKAHEAD / 2] + 1];
        __builtin_prefetch(out->indices + place, 1);
        __builtin_prefetch(out->values + place, 1);
    }
}

static void place_entry(const compressed_matrix *out, int32_t line, int32_t index, double value)
{
    int64_t place = out->starts[line + 1]++;
    out->indices[place] = index;
    out->values[place] = value;
}

dc_status matrix_transpose(const compressed_matrix *source, arena *memory, compressed_matrix *out)
{
    TRY(start_counting(memory, source->index_count, source->line_count, out));
    int64_t entry_count = source->starts[source->line_count];
    for (int64_t entry = 0; entry < entry_count; entry++) {
        count_entry(out, source->indices[entry]);
    }
    TRY(make_room(memory, out));
    for (int32_t line = 0; line < source->line_count; line++) {
        for (int64_t entry = source->starts[line]; entry < source->starts[line + 1]; entry++) {
            look_ahead(out, source->indices + entry, entry_count - entry);
            place_entry(out, source->indices[entry], line, source->values[entry]);
        }
    }
    return DC_OK;
}

void matrix_release(arena *memory, compressed_matrix *matrix)
{
    arena_release(memory, matrix->starts);
    arena_release(memory, matrix->indices);
    arena_release(memory, matrix->values);
    *matrix = (compressed_matrix){0};
}

/* Reads the values in their own order. Either order leaves the rows of a column rising. */
static dc_status compress_dense(const matrix_input *input, double absent, arena *memory,
                                compressed_matrix *columns)
{
    dense_lines lines = lines_of(input);
    TRY(start_counting(memory, input->column_count, input->row_count, columns));
    const double *value = input->values;
    for (int32_t line = 0; line < lines.count; line++) {
        for (int32_t i = 0; i < lines.length; i++) {
            if (*value++ != absent) {
                count_entry(columns, position_in(lines, line, i).column);
            }
        }
    }
    TRY(make_room(memory, columns));
    value = input->values;
    for (int32_t line = 0; line < lines.count; line++) {
        for (int32_t i = 0; i < lines.length; i++, value++) {
            if (*value != absent) {
                position at = position_in(lines, line, i);
                place_entry(columns, at.column, at.row, *value);
            }
        }
    }
    return DC_OK;
}

/* Leaves the rows of a column in the host's order. */
static dc_status group_by_column(const matrix_input *input, arena *memory,
                                 compressed_matrix *columns)
{
    TRY(start_counting(memory, input->column_count, input->row_count, columns));
    for (int64_t entry = 0; entry < input->entry_count; entry++) {
        count_entry(columns, input->columns[entry]);
    }
    TRY(make_room(memory, columns));
    for (int64_t entry = 0; entry < input->entry_count; entry++) {
        look_ahead(columns, input->columns + entry, input->entry_count - entry);
        place_entry(columns, input->columns[entry], input->rows[entry], input->values[entry]);
    }
    return DC_OK;
}

/* Gives up, returning false, if the line is long and out of order. */
static bool sort_by_insertion(int32_t *indices, double *values, int64_t length)
{
    for (int64_t next = 1; next < length; next++) {
        int32_t index = indices[next];
        double value = values[next];
        if (length > SHORT_LINE && index < indices[next - 1]) {
            return false;
        }
        int64_t place = next;
        for (; place > 0 && index < indices[place - 1]; place--) {
            indices[place] = indices[place - 1];
            values[place] = values[place - 1];
        }
        indices[place] = index;
        values[place] = value;
    }
    return true;
}

static dc_status sort_lines(arena *memory, compressed_matrix *matrix)
{
    bool sorted = true;
    for (int32_t line = 0; sorted && line < matrix->line_count; line++) {
        int64_t start = matrix->starts[line];
        sorted = sort_by_insertion(matrix->indices + start, matrix->values + start,
                                   matrix->starts[line + 1] - start);
    }
    if (!sorted) {
        compressed_matrix transposed;
        TRY(matrix_transpose(matrix, memory, &transposed));
        matrix_release(memory, matrix);
        TRY(matrix_transpose(&transposed, memory, matrix));
        matrix_release(memory, &transposed);
    }
    return DC_OK;
}

static dc_status drop_repeated_and_absent(compressed_matrix *columns, const matrix_rule *rule)
{
    int64_t kept = 0;
    int64_t entry = 0;
    for (int32_t column = 0; column < columns->line_count; column++) {
        int32_t last_row = -1;
        double last_value = 0;
        for (; entry < columns->starts[column + 1]; entry++) {
            int32_t row = columns->indices[entry];
            double value = columns->values[entry];
            if (row == last_row && value != last_value) {
                return FAIL(DC_ERROR_ARGUMENT,
                            "the %s in row %d, column %d is given twice, as %s and as %s",
                            rule->noun, row, column, number_text(last_value), number_text(value));
            }
            if (row != last_row && value != rule->absent) {
                columns->indices[kept] = row;
                columns->values[kept++] = value;
            }
            last_row = row;
            last_value = value;
        }
        columns->starts[column + 1] = kept;
    }
    return DC_OK;
}

dc_status matrix_compress(const matrix_input *input, const matrix_rule *rule, arena *memory,
                          compressed_matrix *columns)
{
    TRY(matrix_check(input, rule));
    if (matrix_is_dense(input)) {
        return compress_dense(input, rule->absent, memory, columns);
    }
    TRY(group_by_column(input, memory, columns));
    TRY(sort_lines(memory, columns));
    return drop_repeated_and_absent(columns, rule);
}
