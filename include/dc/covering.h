/* Covering models. The first three are derived from a location oracle of <dc/location.h>, whose
   costs they read as distances; they take over its sites, labels, notes and range of sizes.
   Those costs include any weights that the oracle was given, which a note then says; give it none
   if a radius is to be a plain distance. dc_location_assign on that oracle finds each client's
   nearest chosen site. */
#ifndef DC_COVERING_H
#define DC_COVERING_H

#include <dc/matrix.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Kind "cover": minimises the fixed costs of sites such that each client has one at a distance of
   at most `radius`. If all fixed costs are 0, it minimises the number of sites. */
DC_API dc_status dc_cover_create(const dc_oracle *distances, double radius, dc_oracle **out);

/* Kind "max-cover": maximises the weight of the clients that have a site at a distance of at most
   `radius`. Null weights are 1. Fixed costs play no part: limit the sites with dc_solver_set_size.
 */
DC_API dc_status dc_max_cover_create(const dc_oracle *distances, double radius,
                                     const double *weights, dc_oracle **out);

/* Kind "center": minimises the largest distance from a client to its nearest site, or 0 without
   clients. Fixed costs play no part. It holds on to `distances`, and is not supermodular. */
DC_API dc_status dc_center_create(dc_oracle *distances, dc_oracle **out);

/* Kind "set-cover": minimises the cost of columns such that each row has a nonzero entry in at
   least one of them. See <dc/matrix.h> for the matrix. Null costs are 1. */
DC_API dc_status dc_set_cover_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                     const int32_t *rows, const int32_t *columns,
                                     const double *values, const double *costs, dc_oracle **out);

/* Kind "set-partition": the same with exactly one. Other sets have no value, so it is not
   supermodular. */
DC_API dc_status dc_set_partition_create(int32_t row_count, int32_t column_count,
                                         int64_t entry_count, const int32_t *rows,
                                         const int32_t *columns, const double *values,
                                         const double *costs, dc_oracle **out);

#ifdef __cplusplus
}
#endif

#endif
