/* A weighted sum of other oracles. */
#ifndef DC_ORACLE_SUM_H
#define DC_ORACLE_SUM_H

#include "oracle/oracle.h"

extern const oracle_family sum_family;

#endif
