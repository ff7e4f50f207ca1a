/* Why the clients cannot be reached, in a planner's terms. */
#ifndef DC_PLANNING_SHORTFALL_H
#define DC_PLANNING_SHORTFALL_H

#include "interval/interval.h"
#include "oracle/oracle.h"

/* The share of the weight that must have so many sites within a distance. */
typedef struct reach_rule {
    double distance; /* NaN if there is no such rule */
    const char *distance_name;
    double share;
    int32_t times;
} reach_rule;

/* If all the sites that may open fall short, writes how many clients fail, and the least distance
   that would do. Null weights are 1. */
bool explain_shortfall(const dc_oracle *distances, const double *weights, reach_rule rule,
                       const dc_interval *interval, char *reason, size_t size);

#endif
