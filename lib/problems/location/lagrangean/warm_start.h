/* What a node of the location search hands to its children. */
#ifndef DC_LOCATION_LAGRANGEAN_WARM_START_H
#define DC_LOCATION_LAGRANGEAN_WARM_START_H

#include "costs/costs.h"

enum {
    NOT_BRANCHED = -2,
    WARM_START_PRICES = 8
};

typedef struct location_warm_start {
    double estimate;     /* of the parent's linear program */
    int32_t branched_on; /* a site, SPLIT_ON_SIZE, or NOT_BRANCHED */
    int32_t size;        /* of a split on size */
    double opening;      /* the fractional part of what was branched on */
    double size_price;
    double prices[WARM_START_PRICES]; /* further constraints keep the latest node's prices */
    double multipliers[];             /* then a float for each site: its opening */
} location_warm_start;

static inline size_t warm_start_size(const location *problem)
{
    size_t doubles = (size_t)problem->client_count + ((size_t)problem->base.n + 1) / 2;
    return sizeof(location_warm_start) + doubles * sizeof(double);
}

/* The family's `majorant`. */
dc_status location_majorant(const dc_oracle *oracle, const void *warm_start, double *constant,
                            double *gains);

#endif
