/* Puts capacities on the costs of a location problem, as a reader's options ask. */
#ifndef DC_PLANNING_CAPACITIES_H
#define DC_PLANNING_CAPACITIES_H

#include "oracle/oracle.h"

/* Each number holds for every site or client, and is NaN if it was not given. */
typedef struct capacity_terms {
    const char *sourcing; /* "split" or "single"; null if capacities are off */
    double capacity;
    double least_load;
    double unserved_cost; /* of a unit of demand */
} capacity_terms;

/* Each array is null if it was not given. A number of the terms serves in its place. */
typedef struct capacity_data {
    const double *demands;
    const double *capacities;
    const double *least_loads;
} capacity_data;

/* `costs` is a location oracle. */
dc_status capacities_impose(dc_oracle *costs, const capacity_terms *terms, capacity_data data,
                            dc_oracle **out);

#endif
