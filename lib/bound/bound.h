/* Bounders that need only an oracle. */
#ifndef DC_BOUND_BOUND_H
#define DC_BOUND_BOUND_H

#include "node/part.h"

extern const part khachaturov_minoux_part;
extern const part khachaturov_part;
extern const part lazy_part;

#endif
