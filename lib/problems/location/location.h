/* Builds location oracles; the entry for readers and other front ends. */
#ifndef DC_LOCATION_LOCATION_H
#define DC_LOCATION_LOCATION_H

#include <dc/location.h>

#include <stddef.h>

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

/* Checks and copies the data, as dc_location_create does. */
dc_status location_from_matrix(const location_matrix *matrix, dc_oracle **out);

/* The same for similarities in place of costs, as dc_facility_create does. */
dc_status facility_from_matrix(const location_matrix *matrix, dc_oracle **out);

#endif
