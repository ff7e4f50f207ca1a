/* Location with capacities: each client has a demand, and each site can serve only so much. The
   oracle minimises fixed costs, service costs and the cost of unserved demand. Its elements are the
   sites, so sizes, forced sites and constraints work as in <dc/location.h>. */
#ifndef DC_CAPACITATED_H
#define DC_CAPACITATED_H

#include <dc/oracle.h>
#include <dc/solver.h>
#include <dc/study.h>

#ifdef __cplusplus
extern "C" {
#endif

/* `costs` is a location oracle, whose cost of a pair is that of serving the client's whole demand.
   Its fixed costs, labels and range of sizes carry over. With the sourcing "split" a client may be
   shared among sites; with "single" it goes whole to one.

   By client: `demands` (null for 1 each), and `unserved_costs`, for each unit of demand that no
   site serves (null or INFINITY where all must be served). By site: `capacities` (null or INFINITY
   for no limit), and `least_loads`, which an open site must serve (null for 0). None is negative.
   A client of demand 0 still needs a site, unless its unserved cost is finite.

   A load may pass its limits by 1e-12 of them, or by nothing if all these amounts are whole. */
DC_API dc_status dc_capacitated_create(const dc_oracle *costs, const char *sourcing,
                                       const double *demands, const double *capacities,
                                       const double *least_loads, const double *unserved_costs,
                                       dc_oracle **out);

/* Lists the flows of the best solution of a capacitated problem, by client and then by site: a
   client, its site or -1 for unserved demand, and the share of its demand. With null arrays and
   capacity 0, only counts them. */
DC_API dc_status dc_solver_flows(const dc_solver *solver, int32_t *clients, int32_t *sites,
                                 double *shares, int32_t capacity, int32_t *count);

/* The same for an answer of a study. */
DC_API dc_status dc_study_flows(const dc_study *study, int32_t answer, int32_t *clients,
                                int32_t *sites, double *shares, int32_t capacity, int32_t *count);

#ifdef __cplusplus
}
#endif

#endif
