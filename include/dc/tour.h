/* The travelling salesperson: the shortest closed tour that visits each city once. The oracle, of
   kind "tour", minimises, and a set that is not a tour has the value INFINITY.

   Its elements are the arcs between distinct cities, row by row; if the costs are symmetric and
   there are three cities or more, they are the edges (i, j) with i < j, row by row. Force or forbid
   them with dc_solver_force and dc_solver_forbid. The tour of one city is empty, and costs 0. */
#ifndef DC_TOUR_H
#define DC_TOUR_H

#include <dc/oracle.h>

#ifdef __cplusplus
extern "C" {
#endif

/* costs[from * city_count + to] may be negative, or INFINITY for an arc that cannot be used. The
   diagonal is ignored. There are 1 to 5000 cities. */
DC_API dc_status dc_tour_create(int32_t city_count, const double *costs, dc_oracle **out);

/* The number of cities, or -1 if this is no tour oracle. */
DC_API int32_t dc_tour_city_count(const dc_oracle *oracle);

/* The element that joins two distinct cities. An edge stands for both directions. */
DC_API dc_status dc_tour_element(const dc_oracle *oracle, int32_t from, int32_t to,
                                 int32_t *element);

/* Writes all cities in the order in which a solution visits them, from city 0; on edges, toward the
   lower of its two neighbours. Fails if the items are not a tour. */
DC_API dc_status dc_tour_order(const dc_oracle *oracle, const int32_t *items, int32_t count,
                               int32_t *cities);

/* The reverse: writes the elements of the tour through all `cities` in that order, one for each
   city (none if there is only one). */
DC_API dc_status dc_tour_items(const dc_oracle *oracle, const int32_t *cities, int32_t *items);

#ifdef __cplusplus
}
#endif

#endif
