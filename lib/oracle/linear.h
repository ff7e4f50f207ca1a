/* A linear function, the one kind that is both submodular and supermodular. */
#ifndef DC_ORACLE_LINEAR_H
#define DC_ORACLE_LINEAR_H

#include "oracle/oracle.h"

extern const oracle_family linear_family;

#endif
