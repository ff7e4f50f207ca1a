/* What a planner's tables say beyond the problem itself. These calls take the oracle that a reader
   made from a csv table for the problem location, median, cover, max-cover or center. */
#ifndef DC_PLACES_H
#define DC_PLACES_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The number of clients, or -1 if the oracle came from no such table. */
DC_API int32_t dc_places_client_count(const dc_oracle *oracle);

/* A client's name, as dc_oracle_label gives a site's. Null if the clients have only numbers. */
DC_API const char *dc_places_client_label(const dc_oracle *oracle, int32_t client);

/* Text that is valid as long as the oracle; null for any other oracle or name:
   "problem"  the reader's option of that name;
   "shape"    "matrix", "pairs" or "points";
   "metric"   what the coordinates are: "euclidean", "great-circle", or "" if there are none;
   "unit"     of the distances: "km", "mi" or "m", or "" if it is the table's own;
   "reading"  the table's shape and the columns that were used, in words for people;
   "sourcing" "split" or "single", for any oracle that has capacities, with or without a table. */
DC_API const char *dc_places_text(const dc_oracle *oracle, const char *name);

/* Lists the numbers that go by this name, if any were given. With null numbers and capacity 0, only
   counts them. They are "weights" (one a client), "fixed_costs" and "capacities" (one a site;
   capacities are infinite where there is no limit, and only reported without a sourcing),
   "client_points" and "site_points" (two a place: x and y, or latitude and longitude), and the
   reader's options "radius", "max_distance", "rate", "share" and "times" (one each). "existing"
   is 1 for each site that the tables mark as open already; every solver starts with those forced.
   Any capacitated oracle has the first three, with its demands as the weights. */
DC_API dc_status dc_places_numbers(const dc_oracle *oracle, const char *name, double *numbers,
                                   int32_t capacity, int32_t *count);

/* Writes, for each client, its nearest site among `sites` and the distance, without its weight and
   whatever the radius and the capacities: -1 and INFINITY if none is usable. Either output may be
   null. */
DC_API dc_status dc_places_assign(const dc_oracle *oracle, const int32_t *sites, int32_t count,
                                  int32_t *site_of_client, double *distance_of_client);

#ifdef __cplusplus
}
#endif

#endif
