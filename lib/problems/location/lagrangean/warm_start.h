/* What a node of the location search hands to its children. */
#ifndef DC_LOCATION_LAGRANGEAN_WARM_START_H
#define DC_LOCATION_LAGRANGEAN_WARM_START_H

#include "problems/location/lagrangean/ascent.h"

enum {
    NOT_BRANCHED = -2,
    WARM_START_CONSTRAINTS = 8
};

typedef struct location_warm_start {
    double estimate;     /* of the parent's linear program */
    int32_t branched_on; /* a site, SPLIT_ON_SIZE, or NOT_BRANCHED */
    int32_t size;        /* of a split on size */
    double opening;      /* the fractional part of what was branched on */
    double size_price;
    double constraint_prices[WARM_START_CONSTRAINTS]; /* further rows start from the latest node's
                                                         prices */
    double multipliers[];                             /* then a float for each site: its opening */
} location_warm_start;

size_t warm_start_size(const location *problem);
void warm_start_write(location_warm_start *warm_start, const ascent *climb, double estimate);

/* The relaxation must have been loaded with the child's interval. */
void warm_start_read(const location_warm_start *warm_start, ascent *climb);

#endif
