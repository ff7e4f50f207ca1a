/* Who is served from where when sites have capacities. */
#ifndef DC_PLANNING_FLOWS_H
#define DC_PLANNING_FLOWS_H

#include "planning/loads.h"

/* Under single sourcing, `assignment` has each client's site or -1. With split demand it is null,
   and the flows are the cheapest. Sites that cannot serve the demand serve none of it. */
dc_status allocate_flows(const territory *area, const int32_t *sites, int32_t count,
                         const int32_t *assignment, bool feasible, arena *memory, allocation *out);

#endif
