/* Costs given as a full matrix, stored a site at a time. */
#include "core/text.h"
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

static dc_status copy_block(const location_matrix *matrix, const location *problem, int32_t first)
{
    for (int32_t site = 0; site < matrix->site_count; site++) {
        double *row = row_of(problem, site);
        const double *source = matrix->costs + (size_t)site * matrix->site_stride;
        for (int32_t client = first; client < first + COPY_BLOCK && client < problem->padded_count;
             client++) {
            double cost = client < matrix->client_count
                              ? source[(size_t)client * matrix->client_stride]
                              : INFINITY;
            if (cost == INFINITY) {
                row[client] = INFINITY;
                continue;
            }
            row[client] = matrix->weights != NULL ? cost * matrix->weights[client] : cost;
            if (!isfinite(row[client])) {
                return FAIL(DC_ERROR_ARGUMENT,
                            "the cost in row %d (the client), column %d (the site) is %s%s", client,
                            site, isnan(cost) ? "NaN" : number_text(cost),
                            isfinite(cost) ? ", too large for its weight" : "");
            }
        }
    }
    return DC_OK;
}

static dc_status fill(matrix_location *own, const location_matrix *matrix)
{
    location *problem = &own->base;
    if (matrix->costs == NULL && matrix->client_count > 0 && matrix->site_count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the costs are null");
    }
    own->costs = arena_allocate(&problem->base.memory, (size_t)matrix->site_count,
                                (size_t)problem->padded_count * sizeof(double));
    TRY(arena_check(&problem->base.memory));
    TRY(location_set_fixed_costs(problem, matrix->fixed_costs));
    TRY(location_check_weights(matrix->weights, matrix->client_count));
    for (int32_t first = 0; first < problem->padded_count; first += COPY_BLOCK) {
        TRY(copy_block(matrix, problem, first));
    }
    return location_finish(problem);
}

dc_status location_from_matrix(const location_matrix *matrix, dc_oracle **out)
{
    matrix_location *own = NULL;
    TRY(location_create(sizeof *own, &matrix_store, matrix->client_count, matrix->site_count,
                        &own));
    return oracle_finish(&own->base.base, fill(own, matrix), out);
}

dc_status dc_location_create(int32_t client_count, int32_t site_count, const double *costs,
                             const double *fixed_costs, const double *weights, dc_oracle **out)
{
    REQUIRE_OUT(out);
    location_matrix matrix = {client_count, site_count, costs, (size_t)site_count, 1,
                              fixed_costs,  weights};
    return location_from_matrix(&matrix, out);
}
