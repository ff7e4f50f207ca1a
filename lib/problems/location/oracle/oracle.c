/* The oracles of the location family: what they supply to the engine, their constructors, and what
   a host may ask of them. The costs, the cursor and the scoring are those of lib/costs. */
#include "costs/derived.h"
#include "costs/formulation.h"
#include "costs/linear_bound.h"
#include "costs/radius.h"
#include "costs/service.h"
#include "interval/interval.h"
#include "problems/location/lagrangean/warm_start.h"
#include "problems/location/location.h"
#include "problems/location/parts.h"

#include <dc/covering.h>
#include <dc/selection.h>

#include <math.h>
#include <stdio.h>
#include <string.h>

static bool explain_infeasible(const dc_oracle *oracle, const dc_interval *interval, char *reason,
                               size_t size)
{
    const location *problem = (const location *)oracle;
    int32_t usable = interval->now.at_most == 0 ? 0 : interval->now.top_count;
    if (problem->optional || (!problem->has_gaps && usable > 0)) {
        return false;
    }
    arena memory = {0};
    const double *cost_of = location_assign(&memory, problem, interval->order, usable, NULL);
    int32_t client = 0;
    while (cost_of != NULL && client < problem->client_count && cost_of[client] < INFINITY) {
        client++;
    }
    bool stranded = cost_of != NULL && client < problem->client_count;
    arena_free(&memory);
    if (stranded && usable == 0) {
        (void)snprintf(reason, size, "there are clients, and no site may open");
    } else if (stranded) {
        (void)snprintf(reason, size, "client %s can use no site that may open",
                       oracle_name_client(oracle, client).text);
    }
    return stranded;
}

static dc_status fold_locations(sum_folding *sum, dc_oracle **out);

/* What has location's relaxation is a location, as is a cover whose usable pairs cost nothing. */
static bool has_clients(const dc_oracle *term)
{
    return term->family->linear_bound == &costs_linear_bound;
}

#define FAMILY(name)                                                                               \
    {                                                                                              \
        .kind = (name), .score = oracle_score_by_slices, .score_slice = location_score_slice,      \
        .digest = location_digest, .quick_digest = radius_quick_digest, .release = radius_release, \
        .majorant = location_majorant, .cursor = &service_cursor_ops,                              \
        .registry = &location_registry, .explain_infeasible = explain_infeasible,                  \
        .fold = fold_locations, .also_folds = has_clients, .linear_bound = &costs_linear_bound,    \
        .formulation = &service_formulation,                                                       \
        .no_solution = "no choice within the constraints serves every client"                      \
    }

static const oracle_family families[] = {
    [KIND_LOCATION] = FAMILY("location"),
    [KIND_FACILITY] = FAMILY("facility"),
    [KIND_COVERAGE] = FAMILY("coverage"),
};

/* Maximal cover (Church and ReVelle, 1974) is the coverage function of the pairs within a radius.
 */
static const oracle_family max_cover_family = FAMILY("max-cover");

/* Takes what a store has just returned. */
static dc_status add_warm_start(dc_status status, dc_oracle *const *made)
{
    if (status == DC_OK) {
        (*made)->warm_start_size = warm_start_size((const location *)*made);
    }
    return status;
}

static dc_status fold_locations(sum_folding *sum, dc_oracle **out)
{
    TRY(store_folded(&families[KIND_LOCATION], sum, out));
    return *out != NULL ? add_warm_start(DC_OK, out) : DC_OK;
}

dc_status location_from_matrix(const location_matrix *matrix, dc_oracle **out)
{
    return add_warm_start(store_dense(&families[KIND_LOCATION], KIND_LOCATION, matrix, out), out);
}

static dc_status create(location_kind kind, const matrix_input *input, const double *fixed_costs,
                        const double *weights, dc_oracle **out)
{
    TRY(matrix_check_shape(input));
    const oracle_family *family = &families[kind];
    if (!matrix_is_dense(input) || kind == KIND_COVERAGE) {
        return add_warm_start(store_sparse(family, kind, input, fixed_costs, weights, out), out);
    }
    location_matrix matrix = {.client_count = input->row_count,
                              .site_count = input->column_count,
                              .costs = input->values,
                              .client_stride = matrix_dense_strides(input).row,
                              .site_stride = matrix_dense_strides(input).column,
                              .fixed_costs = fixed_costs,
                              .weights = weights};
    return add_warm_start(store_dense(family, kind, &matrix, out), out);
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

dc_status dc_location_create_points(int32_t client_count, int32_t site_count, const char *metric,
                                    const double *client_points, const double *site_points,
                                    const double *fixed_costs, const double *weights,
                                    dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(metric);
    dc_status status = store_points(&families[KIND_LOCATION], client_count, site_count, metric,
                                    client_points, site_points, fixed_costs, weights, out);
    return add_warm_start(status, out);
}

dc_status dc_max_cover_create(const dc_oracle *distances, double radius, const double *weights,
                              dc_oracle **out)
{
    REQUIRE_OUT(out);
    REQUIRE(distances);
    const location *problem = NULL;
    TRY(model_cast(distances, &problem));
    dc_oracle *made = NULL;
    TRY(store_within_radius(&max_cover_family, KIND_COVERAGE, problem, radius, NULL, weights, false,
                            &made));
    dc_status status = model_inherit(made, problem, RADIUS_USE);
    if (status == DC_OK) {
        status = model_ignore_fixed_costs(made, problem);
    }
    return add_warm_start(oracle_finish(made, status, out), out);
}

int32_t dc_location_client_count(const dc_oracle *oracle)
{
    bool fits = oracle != NULL && is_location(oracle);
    return fits ? ((const location *)oracle)->client_count : -1;
}

dc_status dc_location_fixed_costs(const dc_oracle *oracle, double *fixed_costs)
{
    REQUIRE(oracle);
    REQUIRE(fixed_costs);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    memcpy(fixed_costs, problem->fixed, (size_t)oracle->n * sizeof *fixed_costs);
    return DC_OK;
}

dc_status dc_location_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                             int32_t *site_of_client, double *cost_of_client)
{
    REQUIRE(oracle);
    const location *problem = NULL;
    TRY(location_cast(oracle, &problem));
    TRY(check_set("the sites", sites, count, oracle->n));
    arena memory = {0};
    const double *cost_of = location_assign(&memory, problem, sites, count, site_of_client);
    TRY(arena_check(&memory));
    for (int32_t client = 0; cost_of_client != NULL && client < problem->client_count; client++) {
        cost_of_client[client] = oracle_signed(oracle, -cost_of[client]);
    }
    arena_free(&memory);
    return DC_OK;
}
