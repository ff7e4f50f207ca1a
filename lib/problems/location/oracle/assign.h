/* What a set of sites costs, from scratch. */
#ifndef DC_LOCATION_ORACLE_ASSIGN_H
#define DC_LOCATION_ORACLE_ASSIGN_H

#include "costs/costs.h"

/* Returns the cost of each client's cheapest option in a block of `memory`, or null. `site_of` may
   be null. */
double *location_assign(arena *memory, const location *problem, const int32_t *sites, int32_t count,
                        int32_t *site_of);

dc_status location_score_slice(const dc_oracle *oracle, score_job *job);

#endif
