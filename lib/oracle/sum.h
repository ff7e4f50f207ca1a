/* A weighted sum of other oracles, none of which is a sum. */
#ifndef DC_ORACLE_SUM_H
#define DC_ORACLE_SUM_H

#include "oracle/oracle.h"

typedef struct sum_term {
    dc_oracle *oracle;
    double factor; /* on its score; negative only if it is linear */
} sum_term;

typedef struct sum_oracle {
    dc_oracle base;
    sum_term *terms;
    size_t count;
    size_t capacity;
} sum_oracle;

extern const oracle_family sum_family;

#endif
