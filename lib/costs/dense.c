/* Costs given as a full matrix, stored a site at a time. */
#include "core/pages.h"
#include "core/tuning.h"
#include "costs/dense_kernels.h"

#include <math.h>

typedef struct dense_location {
    location base;
    double *costs;
} dense_location;

/* Clients copied together when the copy transposes. Each is a stream that the processor must
   follow. */
enum {
    BAND_CLIENTS = 16
};

static double *column_of(const location *problem, int32_t site)
{
    return ((const dense_location *)problem)->costs + (size_t)site * (size_t)problem->padded_count;
}

static site_column dense_column(const location *problem, int32_t site, double *scratch)
{
    (void)scratch;
    return (site_column){problem->client_count, NULL, column_of(problem, site)};
}

static void dense_nearest(const location *problem, int32_t client, const int32_t *open,
                          int32_t open_count, const int32_t *place, nearest_pair *nearest)
{
    (void)place;
    for (int32_t i = 0; i < open_count; i++) {
        nearest_consider(nearest, open[i], column_of(problem, open[i])[client]);
    }
}

static const cost_store dense_store = {dense_column, dense_nearest};

/* The plain form of the kernel, for a band of any size. It names a fault. */
static dc_status copy_plainly(const matrix_band *band, location_kind kind, bool *any_negative)
{
    const location_matrix *matrix = band->matrix;
    for (int32_t site = 0; site < matrix->site_count; site++) {
        for (int32_t client = band->first; client < band->first + band->count; client++) {
            double value = matrix->costs[(size_t)site * matrix->site_stride +
                                         (size_t)client * matrix->client_stride];
            double cost =
                band->sign * value * (matrix->weights != NULL ? matrix->weights[client] : 1);
            if (isfinite(cost)) {
                *any_negative |= value < 0;
            } else if (band->sign * value == INFINITY) {
                cost = INFINITY;
            } else {
                return location_refuse_pair(kind, client, site, value);
            }
            band->columns[(size_t)site * band->column_length + (size_t)client] = cost;
        }
    }
    return DC_OK;
}

static dc_status copy_costs(const dense_location *dense, const location_matrix *matrix,
                            location_kind kind, bool *any_negative)
{
    const matrix_kernels *kernels =
        CHOOSE_KERNELS(matrix_kernels, vector_unit_available(VECTOR_BEST));
    size_t column_length = (size_t)dense->base.padded_count;
    int32_t banded = matrix->client_count / BAND_CLIENTS * BAND_CLIENTS;
    matrix_band band = {.matrix = matrix,
                        .sign = kind_sign(kind),
                        .count = matrix->client_stride == 1 ? banded : BAND_CLIENTS,
                        .columns = dense->costs,
                        .column_length = column_length,
                        .streaming = column_length * (size_t)matrix->site_count >=
                                     (size_t)tuning.costs_streamed_pairs};
    for (; band.first < banded; band.first += band.count) {
        if (!kernels->copy(&band, any_negative)) {
            TRY(copy_plainly(&band, kind, any_negative));
        }
    }
    band.count = matrix->client_count - banded;
    return copy_plainly(&band, kind, any_negative);
}

static void pad_columns(const location *problem)
{
    for (int32_t site = 0; site < problem->base.n; site++) {
        for (int32_t client = problem->client_count; client < problem->padded_count; client++) {
            column_of(problem, site)[client] = INFINITY;
        }
    }
}

static dc_status fill(dense_location *dense, const location_matrix *matrix, location_kind kind)
{
    location *problem = &dense->base;
    if (matrix->costs == NULL && matrix->client_count > 0 && matrix->site_count > 0) {
        return FAIL(DC_ERROR_ARGUMENT, "the costs are null");
    }
    TRY(location_set_fixed_costs(problem, matrix->fixed_costs));
    TRY(location_accept_weights(problem, matrix->weights));
    dense->costs = arena_allocate(&problem->base.memory, (size_t)matrix->site_count,
                                  (size_t)problem->padded_count * sizeof(double));
    TRY(arena_check(&problem->base.memory));
    prefer_huge_pages(dense->costs,
                      (size_t)matrix->site_count * (size_t)problem->padded_count * sizeof(double));
    bool any_negative = false;
    TRY(copy_costs(dense, matrix, kind, &any_negative));
    pad_columns(problem);
    location_set_kind(problem, kind, kind == KIND_FACILITY && !any_negative);
    return location_finish(problem);
}

dc_status store_dense(const oracle_family *family, location_kind kind,
                      const location_matrix *matrix, dc_oracle **out)
{
    dense_location *dense = NULL;
    TRY(location_create(family, sizeof *dense, &dense_store, matrix->client_count,
                        matrix->site_count, &dense));
    return oracle_finish(&dense->base.base, fill(dense, matrix, kind), out);
}

dc_status stack_dense(const oracle_family *family, const sum_folding *sum, int32_t client_count,
                      location **out)
{
    dense_location *dense = NULL;
    TRY(location_create(family, sizeof *dense, &dense_store, client_count, sum->n, &dense));
    location *problem = *out = &dense->base;
    size_t column_size = (size_t)problem->padded_count * sizeof(double);
    dense->costs = arena_allocate(&problem->base.memory, (size_t)sum->n, column_size);
    double *scratch = ARENA_NEW(&problem->base.memory, double, problem->padded_count);
    TRY(arena_check(&problem->base.memory));
    prefer_huge_pages(dense->costs, (size_t)sum->n * column_size);
    for (int32_t site = 0; site < sum->n; site++) {
        double *target = column_of(problem, site);
        for (size_t i = 0; i < sum->count; i++) {
            const location *term = (const location *)sum->terms[i].oracle;
            const double *costs = location_full_column(term, site, scratch);
            double factor = sum->terms[i].factor;
            for (int32_t client = 0; client < term->client_count; client++) {
                target[client] = factor * costs[client];
            }
            target += term->client_count;
        }
    }
    pad_columns(problem);
    return DC_OK;
}
