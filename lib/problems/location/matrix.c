/* Costs given as a full matrix, stored a site at a time. */
#include "core/pages.h"
#include "problems/location/costs.h"
#include "problems/location/location.h"

#include <math.h>

typedef struct matrix_location {
    location base;
    double *costs;
} matrix_location;

/* Clients copied together, so that a transposing copy stays within the cache. */
enum {
    COPY_BLOCK = 64
};

static double *row_of(const location *problem, int32_t site)
{
    return ((const matrix_location *)problem)->costs + (size_t)site * (size_t)problem->padded_count;
}

static site_row matrix_row(const location *problem, int32_t site, double *scratch)
{
    (void)scratch;
    return (site_row){problem->client_count, NULL, row_of(problem, site)};
}

static void matrix_nearest(const location *problem, int32_t client, const int32_t *open,
                           int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    (void)place;
    for (int32_t i = 0; i < open_count; i++) {
        nearest_consider(nearest, open[i], row_of(problem, open[i])[client]);
    }
}

static const cost_store matrix_store = {matrix_row, matrix_nearest};

/* The state of a copy: cost = sign * weight * value. */
typedef struct copier {
    const location_matrix *matrix;
    location_kind kind;
    double sign;
    bool any_negative;
} copier;

static dc_status copy_block(copier *copy, const location *problem, int32_t first)
{
    const location_matrix matrix = *copy->matrix;
    int32_t count =
        matrix.client_count - first < COPY_BLOCK ? matrix.client_count - first : COPY_BLOCK;
    double factors[COPY_BLOCK];
    for (int32_t i = 0; i < count; i++) {
        factors[i] = copy->sign * (matrix.weights != NULL ? matrix.weights[first + i] : 1);
    }
    bool any_negative = false;
    for (int32_t site = 0; site < matrix.site_count; site++) {
        double *target = row_of(problem, site) + first;
        const double *source =
            matrix.costs + (size_t)site * matrix.site_stride + (size_t)first * matrix.client_stride;
        for (int32_t i = 0; i < count; i++) {
            double value = source[(size_t)i * matrix.client_stride];
            double cost = value * factors[i];
            if (isfinite(cost)) {
                any_negative |= value < 0;
            } else if (copy->sign * value == INFINITY) {
                cost = INFINITY;
            } else {
                return location_refuse_pair(copy->kind, first + i, site, value);
            }
            target[i] = cost;
        }
    }
    copy->any_negative |= any_negative;
    return DC_OK;
}

static void pad_rows(const location *problem)
{
    for (int32_t site = 0; site < problem->base.n; site++) {
        for (int32_t client = problem->client_count; client < problem->padded_count; client++) {
            row_of(problem, site)[client] = INFINITY;
        }
    }
}

static dc_status fill(matrix_location *own, const location_matrix *matrix, location_kind kind)
{
    location *problem = &own->base;
    if (matrix->costs == NULL && matrix->client_count > 0 && matrix->site_count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the costs are null");
    }
    TRY(location_set_fixed_costs(problem, matrix->fixed_costs));
    TRY(location_check_weights(matrix->weights, matrix->client_count));
    own->costs = arena_allocate(&problem->base.memory, (size_t)matrix->site_count,
                                (size_t)problem->padded_count * sizeof(double));
    TRY(arena_check(&problem->base.memory));
    prefer_huge_pages(own->costs,
                      (size_t)matrix->site_count * (size_t)problem->padded_count * sizeof(double));
    copier copy = {matrix, kind, kind == KIND_LOCATION ? 1 : -1, false};
    for (int32_t first = 0; first < problem->client_count; first += COPY_BLOCK) {
        TRY(copy_block(&copy, problem, first));
    }
    pad_rows(problem);
    location_set_kind(problem, kind, kind == KIND_FACILITY && !copy.any_negative);
    return location_finish(problem);
}

static dc_status create(const location_matrix *matrix, location_kind kind, dc_oracle **out)
{
    matrix_location *own = NULL;
    TRY(location_create(sizeof *own, &matrix_store, matrix->client_count, matrix->site_count,
                        &own));
    return oracle_finish(&own->base.base, fill(own, matrix, kind), out);
}

dc_status location_from_matrix(const location_matrix *matrix, dc_oracle **out)
{
    return create(matrix, KIND_LOCATION, out);
}

dc_status facility_from_matrix(const location_matrix *matrix, dc_oracle **out)
{
    return create(matrix, KIND_FACILITY, out);
}
