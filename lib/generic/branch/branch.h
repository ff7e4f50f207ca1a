/* Branchers that need only an oracle. */
#ifndef DC_GENERIC_BRANCH_BRANCH_H
#define DC_GENERIC_BRANCH_BRANCH_H

#include "engine/method.h"

extern const part largest_gain_part;
extern const part suggested_part;

#endif
