/* The ways to store costs. Each checks and copies a host's data into a new oracle of the given
   family, and leaves the size of its warm start to the caller. Fixed costs and weights may be null.
 */
#ifndef DC_COSTS_STORES_H
#define DC_COSTS_STORES_H

#include "core/matrix.h"
#include "costs/costs.h"
#include "oracle/fold.h"

/* A full matrix in any layout: the cost of a pair is at
   costs[client * client_stride + site * site_stride]. */
typedef struct location_matrix {
    int32_t client_count;
    int32_t site_count;
    const double *costs;
    size_t client_stride;
    size_t site_stride;
    const double *fixed_costs; /* may be null */
    const double *weights;     /* may be null */
} location_matrix;

/* Every pair. Only for KIND_LOCATION and KIND_FACILITY. */
dc_status store_dense(const oracle_family *family, location_kind kind,
                      const location_matrix *matrix, dc_oracle **out);

/* The usable pairs of a matrix whose shape has been checked. */
dc_status store_sparse(const oracle_family *family, location_kind kind, const matrix_input *input,
                       const double *fixed_costs, const double *weights, dc_oracle **out);

/* The pairs at a distance of at most `radius`. Only for KIND_COVERAGE and KIND_COVER. Unless they
   `must_be_listed`, many pairs are computed instead. The family's `release` is radius_release. */
dc_status store_within_radius(const oracle_family *family, location_kind kind,
                              const location *distances, double radius, const double *fixed_costs,
                              const double *weights, bool must_be_listed, dc_oracle **out);

/* A sum of oracles that start with a location: all their clients, and the weights as fixed costs.
   It is a family's `fold`, but for the family itself and the warm start. */
dc_status store_folded(const oracle_family *family, sum_folding *sum, dc_oracle **out);

/* For store_folded: stores the costs of the terms' clients, one term after another. Even after a
   failure, `out` is the caller's to free. */
dc_status stack_dense(const oracle_family *family, const sum_folding *sum, int32_t client_count,
                      location **out);
dc_status stack_sparse(const oracle_family *family, const sum_folding *sum, int32_t client_count,
                       location **out);

/* Distances, from the arguments of dc_location_create_points. */
dc_status store_points(const oracle_family *family, int32_t client_count, int32_t site_count,
                       const char *metric, const double *client_points, const double *site_points,
                       const double *fixed_costs, const double *weights, dc_oracle **out);

/* A copy of indexed distances, without their fixed costs. */
dc_status store_points_copy(const location *origin, location **out);

#endif
