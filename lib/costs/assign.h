/* What a set of sites costs, from scratch. */
#ifndef DC_COSTS_ASSIGN_H
#define DC_COSTS_ASSIGN_H

#include "costs/costs.h"

/* Returns the cost of each client's cheapest option in a block of `memory`, or null. `site_of` may
   be null. */
double *location_assign(arena *memory, const location *problem, const int32_t *sites, int32_t count,
                        int32_t *site_of);

/* The fixed costs of the sites plus the costs of the clients, which may be infinite. */
double location_total(const location *problem, const int32_t *sites, int32_t count,
                      const double *cost_of);

/* Whether a total is quicker from these sites' columns than from all the clients. It can be only if
   a client without a site costs nothing. */
bool location_serves_few(const location *problem, const int32_t *sites, int32_t count);

/* Does a slice of location_assign for the job's set. The costs are complete once the job is done.
 */
dc_status location_assign_slice(const location *problem, score_job *job, double **cost_of);

/* The `score_slice` of a family in which each client goes to its cheapest option. */
dc_status location_score_slice(const dc_oracle *oracle, score_job *job);

/* Such a family's oracles, covers included, are the ones that <dc/location.h> accepts. */
static inline bool is_location(const dc_oracle *oracle)
{
    return oracle->family->score_slice == location_score_slice;
}

/* Fails unless is_location. */
dc_status location_cast(const dc_oracle *oracle, const location **out);

#endif
