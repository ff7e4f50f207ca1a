/* Costs of the usable pairs alone, stored both by site and by client; and the oracles that are made
   from a host's matrix, dense or sparse. */
#include "core/matrix.h"
#include "costs/costs.h"
#include "problems/location/location.h"

#include <dc/selection.h>

#include <float.h>
#include <math.h>

typedef struct sparse_location {
    location base;
    compressed_matrix by_site;
    compressed_matrix by_client;
} sparse_location;

static site_row sparse_row(const location *problem, int32_t site, double *scratch)
{
    (void)scratch;
    const compressed_matrix *by_site = &((const sparse_location *)problem)->by_site;
    int64_t start = by_site->starts[site];
    return (site_row){matrix_line_length(by_site, site), by_site->indices + start,
                      by_site->values + start};
}

static void sparse_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    (void)open;
    const compressed_matrix *by_client = &((const sparse_location *)problem)->by_client;
    for (int64_t pair = by_client->starts[client]; pair < by_client->starts[client + 1]; pair++) {
        if (place[by_client->indices[pair]] < open_count) {
            nearest_consider(nearest, by_client->indices[pair], by_client->values[pair]);
        }
    }
}

static const cost_store sparse_store = {sparse_row, sparse_nearest};

static const matrix_rule RULES[] = {
    [KIND_LOCATION] = {"cost", "finite, or infinity for an unusable pair", -DBL_MAX, INFINITY,
                       INFINITY},
    [KIND_FACILITY] = {"similarity", "finite, or minus infinity for an absent pair", -INFINITY,
                       DBL_MAX, -INFINITY},
    [KIND_COVERAGE] = {"entry", "a number", -INFINITY, INFINITY, 0},
};

static bool has_negative(const compressed_matrix *matrix)
{
    for (int64_t pair = 0; pair < matrix->starts[matrix->line_count]; pair++) {
        if (matrix->values[pair] < 0) {
            return true;
        }
    }
    return false;
}

static dc_status turn_into_costs(const compressed_matrix *by_site, location_kind kind,
                                 const double *weights)
{
    double sign = kind == KIND_LOCATION ? 1 : -1;
    for (int32_t site = 0; site < by_site->line_count; site++) {
        for (int64_t pair = by_site->starts[site]; pair < by_site->starts[site + 1]; pair++) {
            int32_t client = by_site->indices[pair];
            double value = kind == KIND_COVERAGE ? 1 : by_site->values[pair];
            by_site->values[pair] = sign * value * (weights != NULL ? weights[client] : 1);
            if (!isfinite(by_site->values[pair])) {
                return location_refuse_pair(kind, client, site, value);
            }
        }
    }
    return DC_OK;
}

static dc_status fill(sparse_location *own, location_kind kind, const matrix_input *input,
                      const double *fixed_costs, const double *weights)
{
    location *problem = &own->base;
    TRY(location_set_fixed_costs(problem, fixed_costs));
    TRY(location_accept_weights(problem, weights));
    TRY(matrix_compress(input, &RULES[kind], &problem->base.memory, &own->by_site));
    bool optional =
        kind == KIND_COVERAGE || (kind == KIND_FACILITY && !has_negative(&own->by_site));
    location_set_kind(problem, kind, optional);
    TRY(turn_into_costs(&own->by_site, kind, weights));
    TRY(matrix_transpose(&own->by_site, &problem->base.memory, &own->by_client));
    return location_finish(problem);
}

static dc_status create(location_kind kind, const matrix_input *input, const double *fixed_costs,
                        const double *weights, dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    if (matrix_is_dense(input) && kind != KIND_COVERAGE) {
        location_matrix matrix = {.client_count = input->row_count,
                                  .site_count = input->column_count,
                                  .costs = input->values,
                                  .client_stride = matrix_dense_strides(input).row,
                                  .site_stride = matrix_dense_strides(input).column,
                                  .fixed_costs = fixed_costs,
                                  .weights = weights};
        return kind == KIND_FACILITY ? facility_from_matrix(&matrix, out)
                                     : location_from_matrix(&matrix, out);
    }
    sparse_location *own = NULL;
    TRY(location_create(sizeof *own, &sparse_store, input->row_count, input->column_count, &own));
    return oracle_finish(&own->base.base, fill(own, kind, input, fixed_costs, weights), out);
}

dc_status dc_location_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                             const int32_t *rows, const int32_t *columns, const double *values,
                             const double *fixed_costs, const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(KIND_LOCATION, &input, fixed_costs, weights, out);
}

dc_status dc_facility_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                             const int32_t *rows, const int32_t *columns, const double *values,
                             const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(KIND_FACILITY, &input, NULL, weights, out);
}

dc_status dc_coverage_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                             const int32_t *rows, const int32_t *columns, const double *values,
                             const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    matrix_input input = {row_count, column_count, entry_count, rows, columns, values};
    return create(KIND_COVERAGE, &input, NULL, weights, out);
}
