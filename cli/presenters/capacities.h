/* What capacities add to the answer for a planner. */
#ifndef DCSOLVE_PRESENTERS_CAPACITIES_H
#define DCSOLVE_PRESENTERS_CAPACITIES_H

#include "answer/answer.h"

/* Such as "85.7%", or "-" without a limit. Only a full site has "100%". */
figure used_share(load sum);

/* The report's lines on the capacity that is used, and on the demand that is not served. */
void report_capacity(const plan *chosen);

/* The members on the sites' limits, and on flows. */
void json_capacities(const answer *result);

#endif
