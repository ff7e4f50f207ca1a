/* Builds the oracles of the family. */
#include "core/digest.h"
#include "core/text.h"
#include "numeric/simd.h"
#include "oracle/fold.h"
#include "problems/concave/concave.h"

#include <dc/selection.h>

/* Larger data could overflow in products of sums. */
#define LARGEST_FIGURE 1e100

static dc_status fold_concave(sum_folding *sum, dc_oracle **out);

#define FAMILY(name, program)                                                                      \
    {                                                                                              \
        .kind = (name), .score = oracle_score_by_slices, .score_slice = concave_score_slice,       \
        .cursor = &concave_cursor_ops, .registry = &concave_registry, .fold = fold_concave,        \
        .linear_bound = &concave_linear_bound, .formulation = (program)                            \
    }

static const oracle_family families[] = {
    [SHAPE_INFLUENCE] = FAMILY("influence", NULL),
    [SHAPE_SATURATED] = FAMILY("saturated", &saturated_formulation),
    [SHAPE_SQRT] = FAMILY("feature", NULL),
    [SHAPE_LOG1P] = FAMILY("feature", NULL),
};

static dc_status copy_weights(concave_oracle *data, const double *given)
{
    double *weights = ARENA_NEW(&data->base.memory, double, data->empty.length);
    double *levels = ARENA_NEW(&data->base.memory, double, data->empty.length);
    TRY(arena_check(&data->base.memory));
    for (int32_t row = 0; row < data->columns.index_count; row++) {
        weights[row] = given == NULL ? 1 : given[row];
        if (!(weights[row] >= 0 && weights[row] <= LARGEST_FIGURE)) {
            return FAIL(DC_ERROR_ARGUMENT, "the weight of row %d is %s; it must be from 0 to 1e100",
                        row, number_text(weights[row]));
        }
        levels[row] = data->empty.shape == SHAPE_INFLUENCE ? weights[row] : 0;
    }
    data->empty.weights = weights;
    data->empty.levels = levels;
    return DC_OK;
}

/* A cap that the row cannot reach is lowered to a finite one that it cannot reach either. */
static dc_status copy_caps(concave_oracle *data, const double *given)
{
    const compressed_matrix *matrix = &data->columns;
    double *caps = ARENA_NEW(&data->base.memory, double, data->empty.length);
    TRY(arena_check(&data->base.memory));
    for (int64_t entry = 0; entry < matrix->starts[data->base.n]; entry++) {
        caps[matrix->indices[entry]] += 2 * matrix->values[entry];
    }
    for (int32_t row = 0; row < matrix->index_count; row++) {
        if (!(given[row] >= 0)) {
            return FAIL(DC_ERROR_ARGUMENT, "the cap of row %d is %s; it must be 0 or more", row,
                        number_text(given[row]));
        }
        caps[row] = lesser(caps[row], given[row]);
    }
    data->empty.caps = caps;
    return DC_OK;
}

static double saturated_unit(const concave_oracle *data)
{
    const row_levels *rows = &data->empty;
    unit_finder amounts = {0};
    unit_finder weights = {0};
    unit_finder_add(&amounts, data->columns.values, (size_t)data->columns.starts[data->base.n]);
    unit_finder_add(&amounts, rows->caps, (size_t)rows->length);
    unit_finder_add(&weights, rows->weights, (size_t)rows->length);
    double most = 0;
    for (int32_t row = 0; row < rows->length; row++) {
        most += rows->weights[row] * rows->caps[row];
    }
    return unit_finder_result(amounts, most) * unit_finder_result(weights, most);
}

static dc_status store_dense(concave_oracle *data)
{
    compressed_matrix *matrix = &data->columns;
    arena *memory = &data->base.memory;
    int64_t length = data->empty.length;
    compressed_matrix dense = {.line_count = matrix->line_count,
                               .index_count = matrix->index_count,
                               .starts = ARENA_NEW(memory, int64_t, data->base.n + 1),
                               .values = ARENA_NEW(memory, double, length * data->base.n)};
    TRY(arena_check(memory));
    for (int32_t column = 0; column < data->base.n; column++) {
        for (int64_t entry = matrix->starts[column]; entry < matrix->starts[column + 1]; entry++) {
            dense.values[column * length + matrix->indices[entry]] = matrix->values[entry];
        }
        dense.starts[column + 1] = (column + 1) * length;
    }
    matrix_release(memory, matrix);
    *matrix = dense;
    data->longest_column = data->empty.length;
    return DC_OK;
}

static dc_status measure_and_store(concave_oracle *data)
{
    const compressed_matrix *matrix = &data->columns;
    int64_t entry_count = matrix->starts[data->base.n];
    data->largest = ARENA_NEW(&data->base.memory, double, data->empty.length);
    TRY(arena_check(&data->base.memory));
    for (int64_t entry = 0; entry < entry_count; entry++) {
        double *largest = &data->largest[matrix->indices[entry]];
        *largest = greater(*largest, matrix->values[entry]);
    }
    for (int32_t column = 0; column < data->base.n; column++) {
        int32_t length = matrix_line_length(matrix, column);
        data->longest_column = length > data->longest_column ? length : data->longest_column;
    }
    bool dense =
        entry_count * tuning.concave_dense_from >= (int64_t)data->empty.length * data->base.n;
    return dense ? store_dense(data) : DC_OK;
}

/* Takes compressed columns. */
static dc_status finish_rows(concave_oracle *data, const double *weights, const double *caps)
{
    concave_shape shape = data->empty.shape;
    data->empty.length = (data->columns.index_count + SUM_LANES - 1) / SUM_LANES * SUM_LANES;
    data->base.monotone = true;
    data->base.warm_start_size = (size_t)data->empty.length * sizeof(float);
    TRY(copy_weights(data, weights));
    if (shape == SHAPE_SATURATED) {
        TRY(copy_caps(data, caps));
        data->base.unit = saturated_unit(data);
    }
    return measure_and_store(data);
}

static dc_status fill(concave_oracle *data, const matrix_input *input, const double *weights,
                      const double *caps)
{
    static const matrix_rule probabilities = {"probability", "from 0 to 1", 0, 1, 0};
    static const matrix_rule amounts = {"value", "from 0 to 1e100", 0, LARGEST_FIGURE, 0};
    TRY(matrix_compress(input, data->empty.shape == SHAPE_INFLUENCE ? &probabilities : &amounts,
                        &data->base.memory, &data->columns));
    return finish_rows(data, weights, caps);
}

static uint64_t digest_input(concave_shape shape, const matrix_input *input, const double *weights,
                             const double *caps)
{
    uint64_t digest = digest_entry(0, 0, 0, shape == SHAPE_LOG1P ? 2 : 1);
    for (int32_t row = 0; row < input->row_count; row++) {
        digest += digest_entry(1, row, 0, weights != NULL ? weights[row] : 1) +
                  digest_entry(1, row, 1, caps != NULL ? caps[row] : 0);
    }
    return digest + matrix_digest(input, 2);
}

static dc_status create(concave_shape shape, const matrix_input *input, const double *weights,
                        const double *caps, dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    concave_oracle *data = NULL;
    TRY(oracle_create(&families[shape], sizeof *data, input->column_count, DC_MAXIMIZE, &data));
    data->empty.shape = shape;
    data->base.digest = digest_input(shape, input, weights, caps);
    return oracle_finish(&data->base, fill(data, input, weights, caps), out);
}

dc_status dc_influence_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(SHAPE_INFLUENCE, &input, weights, NULL, out);
}

dc_status dc_feature_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                            const int32_t *rows, const int32_t *columns, const double *values,
                            const double *weights, const char *shape, dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(shape);
    bool is_sqrt = strcmp(shape, "sqrt") == 0;
    if (!is_sqrt && strcmp(shape, "log1p") != 0) {
        return FAIL(DC_ERROR_ARGUMENT, "unknown shape \"%.80s\"; there are sqrt and log1p", shape);
    }
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(is_sqrt ? SHAPE_SQRT : SHAPE_LOG1P, &input, weights, NULL, out);
}

dc_status dc_saturated_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                              const int32_t *rows, const int32_t *columns, const double *values,
                              const double *weights, const double *caps, dc_oracle **out)
{
    REQUIRE_OUT(out);
    if (row_count > 0) {
        REQUIRE(caps);
    }
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(SHAPE_SATURATED, &input, weights, caps, out);
}

/* ---- Folding a sum: the rows of terms of one shape, and a linear term ---- */

static void stack_columns(const sum_folding *sum, compressed_matrix *stacked)
{
    int64_t count = 0;
    for (int32_t column = 0; column < sum->n; column++) {
        int32_t first = 0;
        for (size_t i = 0; i < sum->count; i++) {
            const concave_oracle *term = concave_of(sum->terms[i].oracle);
            column_view view = column_of(term, column);
            for (int32_t place = 0; place < view.length; place++) {
                if (view.entries[place] != 0) {
                    stacked->indices[count] = first + row_at(view, place);
                    stacked->values[count++] = view.entries[place];
                }
            }
            first += term->columns.index_count;
        }
        stacked->starts[column + 1] = count;
    }
}

static dc_status stack_rows(concave_oracle *data, const sum_folding *sum, int32_t row_count,
                            int64_t entry_count)
{
    arena *memory = &data->base.memory;
    data->columns = (compressed_matrix){sum->n, row_count, ARENA_NEW(memory, int64_t, sum->n + 1),
                                        ARENA_NEW(memory, int32_t, entry_count),
                                        ARENA_NEW(memory, double, entry_count)};
    double *weights = ARENA_NEW(memory, double, row_count);
    double *caps = ARENA_NEW(memory, double, row_count);
    TRY(arena_check(memory));
    stack_columns(sum, &data->columns);
    int32_t first = 0;
    for (size_t i = 0; i < sum->count; i++) {
        const concave_oracle *term = concave_of(sum->terms[i].oracle);
        for (int32_t row = 0; row < term->columns.index_count; row++) {
            weights[first + row] = sum->terms[i].factor * term->empty.weights[row];
            caps[first + row] = term->empty.caps != NULL ? term->empty.caps[row] : 0;
        }
        first += term->columns.index_count;
    }
    return finish_rows(data, weights, caps);
}

static void borrow_rows(concave_oracle *data, const concave_oracle *origin)
{
    data->empty = origin->empty;
    data->columns = origin->columns;
    data->longest_column = origin->longest_column;
    data->largest = origin->largest;
    data->base.monotone = true;
    data->base.unit = origin->base.unit;
    data->base.warm_start_size = origin->base.warm_start_size;
}

static dc_status add_linear_term(concave_oracle *data, const sum_folding *sum)
{
    dc_oracle *base = &data->base;
    data->linear = ARENA_NEW(&base->memory, double, sum->n);
    TRY(arena_check(&base->memory));
    for (int32_t column = 0; column < sum->n; column++) {
        data->linear[column] = sum->weights[column];
        base->cancelled += fabs(sum->weights[column]);
        base->monotone &= sum->weights[column] >= 0;
    }
    unit_finder units = {0};
    unit_finder_add(&units, &base->unit, 1);
    unit_finder_add(&units, data->linear, (size_t)sum->n);
    base->unit = base->unit != 0 ? unit_finder_result(units, base->cancelled) : 0;
    return DC_OK;
}

static dc_status fold_concave(sum_folding *sum, dc_oracle **out)
{
    const concave_oracle *first = concave_of(sum->terms[0].oracle);
    bool borrows = sum->count == 1 && sum->terms[0].factor == 1;
    int64_t row_count = 0;
    int64_t entry_count = 0;
    for (size_t i = 0; i < sum->count; i++) {
        const concave_oracle *term = concave_of(sum->terms[i].oracle);
        row_count += term->columns.index_count;
        entry_count += term->columns.starts[sum->n];
        if (term->empty.shape != first->empty.shape ||
            (!borrows &&
             (row_count > tuning.fold_most_entries || entry_count > tuning.fold_most_entries))) {
            return DC_OK;
        }
    }
    concave_oracle *data = NULL;
    TRY(oracle_create(first->base.family, sizeof *data, sum->n, DC_MAXIMIZE, &data));
    data->empty.shape = first->empty.shape;
    dc_status status = DC_OK;
    if (borrows) {
        borrow_rows(data, first);
    } else {
        status = stack_rows(data, sum, (int32_t)row_count, entry_count);
    }
    if (status == DC_OK && sum->has_weights) {
        status = add_linear_term(data, sum);
    }
    return oracle_finish(&data->base, status, out);
}
