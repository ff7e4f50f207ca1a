/* Bounders that need only an oracle. */
#ifndef DC_GENERIC_BOUND_BOUND_H
#define DC_GENERIC_BOUND_BOUND_H

#include "engine/method.h"

extern const part khachaturov_minoux_part;
extern const part khachaturov_part;
extern const part lazy_part;

#endif
