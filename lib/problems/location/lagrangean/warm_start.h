/* What a node of the location search hands to its children. */
#ifndef DC_LOCATION_LAGRANGEAN_WARM_START_H
#define DC_LOCATION_LAGRANGEAN_WARM_START_H

#include "problems/location/lagrangean/ascent.h"

enum {
    NOT_BRANCHED = -2,
    MEMO_ROWS = 8
};

typedef struct location_memo {
    double estimate;     /* of the parent's linear program */
    int32_t branched_on; /* a site, SPLIT_ON_SIZE, or NOT_BRANCHED */
    int32_t size;        /* of a split on size */
    double opening;      /* the fractional part of what was branched on */
    double size_price;
    double row_prices[MEMO_ROWS]; /* further rows start from the latest node's prices */
    double multipliers[];         /* then a float for each site: its opening */
} location_memo;

size_t memo_size(const location *problem);
void memo_write(location_memo *memo, const ascent *climb, double estimate);

/* The relaxation must have been loaded with the child's interval. */
void memo_read(const location_memo *memo, ascent *climb);

#endif
