/* Branchers that need only an oracle. */
#ifndef DC_BRANCH_BRANCH_H
#define DC_BRANCH_BRANCH_H

#include "node/part.h"

extern const part largest_gain_part;
extern const part suggested_part;

#endif
