/* A linear function, the one kind that is both submodular and supermodular. */
#ifndef DC_ORACLE_LINEAR_H
#define DC_ORACLE_LINEAR_H

#include "oracle/oracle.h"

/* Both figures are scores. */
typedef struct linear_oracle {
    dc_oracle base;
    double constant;
    double *weights;
} linear_oracle;

extern const oracle_family linear_family;

#endif
