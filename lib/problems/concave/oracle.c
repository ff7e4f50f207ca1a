/* Builds the oracles of the family. */
#include "core/digest.h"
#include "core/text.h"
#include "numeric/simd.h"
#include "problems/concave/concave.h"

#include <dc/selection.h>

/* Larger data could overflow in products of sums. */
#define LARGEST_FIGURE 1e100

#define FAMILY(name)                                                                               \
    {                                                                                              \
        .kind = (name), .score = oracle_score_by_slices, .score_slice = concave_score_slice,       \
        .cursor = &concave_cursor_ops, .registry = &concave_registry                               \
    }

static const oracle_family families[] = {
    [SHAPE_INFLUENCE] = FAMILY("influence"),
    [SHAPE_SATURATED] = FAMILY("saturated"),
    [SHAPE_SQRT] = FAMILY("feature"),
    [SHAPE_LOG1P] = FAMILY("feature"),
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

static dc_status fill(concave_oracle *data, const matrix_input *input, const double *weights,
                      const double *caps)
{
    static const matrix_rule probabilities = {"probability", "from 0 to 1", 0, 1, 0};
    static const matrix_rule amounts = {"value", "from 0 to 1e100", 0, LARGEST_FIGURE, 0};
    concave_shape shape = data->empty.shape;
    TRY(matrix_compress(input, shape == SHAPE_INFLUENCE ? &probabilities : &amounts,
                        &data->base.memory, &data->columns));
    data->empty.length = (input->row_count + SUM_LANES - 1) / SUM_LANES * SUM_LANES;
    data->base.monotone = true;
    data->base.warm_start_size = (size_t)data->empty.length * sizeof(float);
    TRY(copy_weights(data, weights));
    if (shape == SHAPE_SATURATED) {
        TRY(copy_caps(data, caps));
        data->base.unit = saturated_unit(data);
    }
    return measure_and_store(data);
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
