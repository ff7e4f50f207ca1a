/* Reducers that need only an oracle. */
#ifndef DC_GENERIC_REDUCE_REDUCE_H
#define DC_GENERIC_REDUCE_REDUCE_H

#include "engine/method.h"

extern const part preservation_part;
extern const part correcting_part;
extern const part monotone_part;
extern const part pp_order_part;
extern const part correcting_order_part;

#endif
