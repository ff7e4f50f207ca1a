/* Single sourcing: each client goes whole to one site. A solution's details (engine/details.h) are
   the clients' sites, with the number of sites standing for unserved demand. */
#ifndef DC_CAPACITATED_SINGLE_H
#define DC_CAPACITATED_SINGLE_H

#include "engine/method.h"
#include "problems/capacitated/capacitated.h"

dc_status single_create(const capacitated_input *input, dc_oracle **out);

/* The pair of a client and a site, or -1 if it is unusable. */
int64_t single_find_pair(const capacitated *problem, int32_t client, int32_t site);

/* Lists the flows of a solution's details, one for each client, in a block of `memory`. */
dc_status single_flows(const capacitated *problem, const int32_t *details, arena *memory,
                       client_flow **flows, int32_t *flow_count);

/* The bounder, which is also the family's divider. */
extern const part knapsacks_part;

size_t knapsacks_warm_start_size(const capacitated *problem);

#endif
