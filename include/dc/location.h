/* Location: open some sites, and serve each client from its cheapest open site. The oracle
   minimises fixed plus service costs, and its elements are the sites. Limit their number with
   dc_solver_set_size (K-median: no fixed costs, exactly K), and force or forbid them with
   dc_solver_force and dc_solver_forbid. */
#ifndef DC_LOCATION_H
#define DC_LOCATION_H

#include <dc/interval.h>
#include <dc/matrix.h>
#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The matrix (see <dc/matrix.h>) has a row for each client and a column for each site, and gives
   the cost of one unit of the client's weight. A pair that is absent or INFINITY is unusable. Null
   fixed_costs are 0, and null weights are 1. Costs may be negative; weights may not. A client of
   weight 0 must still be served. */
DC_API dc_status dc_location_create(int32_t row_count, int32_t column_count, int64_t entry_count,
                                    const int32_t *rows, const int32_t *columns,
                                    const double *values, const double *fixed_costs,
                                    const double *weights, dc_oracle **out);

/* Costs are distances between points of two coordinates each; null site_points are the clients'.
   The metric is "euclidean" (x, y) or "great-circle" (latitude and longitude in degrees, giving
   kilometres; "great-circle-mi" gives miles, and "great-circle-m" metres). An ending "-floor",
   "-nearest" or "-ceiling" rounds each distance to a whole number, as in "euclidean-floor". Beyond
   a few million pairs no matrix is stored, and the time is n log n. */
DC_API dc_status dc_location_create_points(int32_t client_count, int32_t site_count,
                                           const char *metric, const double *client_points,
                                           const double *site_points, const double *fixed_costs,
                                           const double *weights, dc_oracle **out);

/* The rest also takes the facility and coverage oracles of <dc/selection.h>. There a client's cost
   is its weighted similarity, and a client that gains nothing from any site has none. */

/* The number of clients, or -1 if this is no location oracle. */
DC_API int32_t dc_location_client_count(const dc_oracle *oracle);

/* Writes one fixed cost for each site. */
DC_API dc_status dc_location_fixed_costs(const dc_oracle *oracle, double *fixed_costs);

/* Writes, for each client, its cheapest site among `sites` (the lowest on a tie, -1 if none is
   usable) and its weighted cost there. Either output may be null. */
DC_API dc_status dc_location_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                                    int32_t *site_of_client, double *cost_of_client);

/* Receives a term: a coefficient times the product of y over `degree` sites, which ascend and are
   valid during the call. Return 0 to go on; anything else ends with DC_ERROR_CALLBACK. */
typedef int32_t (*dc_term_fn)(void *user, const int32_t *sites, int32_t degree, double coefficient);

/* Lists the nonzero terms of the Hammer polynomial (Hammer, 1968), by degree and then by sites: the
   oracle's value in variables y that are 1 for a closed site and 0 for an open one. A term is
   infinite if closing its sites leaves a client unserved. The interval, which may be null, gives
   the sites that are already open or closed; its sizes and constraints play no part. Memory is
   linear in the usable pairs, and each of them gives at most one term. */
DC_API dc_status dc_location_hammer(const dc_oracle *oracle, const dc_interval *interval,
                                    dc_term_fn receive, void *user);

#ifdef __cplusplus
}
#endif

#endif
